<!-- Drives a car through several poses. Plans again every second through those that are left, and recovers up to
     eight times. -->
<root BTCPP_format="4" main_tree_to_execute="Navigate">
  <include path="parts/car_recover.xml"/>
  <BehaviorTree ID="Navigate">
    <RecoveryNode name="Navigate" number_of_retries="8">
      <PipelineSequence name="Drive">
        <PlannerSelector default_planner="GridBased" selected_planner="{planner}"/>
        <ControllerSelector default_controller="FollowPath" selected_controller="{controller}"/>
        <RateController hz="1">
          <RecoveryNode name="Plan" number_of_retries="1">
            <Sequence>
              <RemovePassedGoals input_goals="{goals}" output_goals="{goals}" radius="0.3"/>
              <ComputePathThroughPoses goals="{goals}" planner_id="{planner}" path="{path}" error_code_id="{plan_error}"/>
            </Sequence>
            <Sequence>
              <WouldAPlannerRecoveryHelp error_code="{plan_error}"/>
              <ClearEntireCostmap name="Clear the global costmap" service_name="global_costmap/clear_entirely_global_costmap"/>
            </Sequence>
          </RecoveryNode>
        </RateController>
        <RecoveryNode name="Follow" number_of_retries="1">
          <FollowPath path="{path}" controller_id="{controller}"/>
          <ClearEntireCostmap name="Clear the local costmap" service_name="local_costmap/clear_entirely_local_costmap"/>
        </RecoveryNode>
      </PipelineSequence>
      <SubTree ID="Recover" _autoremap="true"/>
    </RecoveryNode>
  </BehaviorTree>
</root>
