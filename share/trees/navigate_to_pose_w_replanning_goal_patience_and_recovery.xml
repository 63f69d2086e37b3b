<!-- When the last three metres are blocked and the way round is over twice as long, waits five seconds for the
     obstacle to leave before taking it. Recovers up to six times. -->
<root BTCPP_format="4" main_tree_to_execute="Navigate">
  <include path="parts/recover.xml"/>
  <BehaviorTree ID="Navigate">
    <RecoveryNode name="Navigate" number_of_retries="6">
      <PipelineSequence name="Drive">
        <PlannerSelector default_planner="GridBased" selected_planner="{planner}"/>
        <ControllerSelector default_controller="FollowPath" selected_controller="{controller}"/>
        <RateController hz="1">
          <RecoveryNode name="Plan" number_of_retries="1">
            <ComputePathToPose goal="{goal}" planner_id="{planner}" path="{path}" error_code_id="{plan_error}"/>
            <Sequence>
              <WouldAPlannerRecoveryHelp error_code="{plan_error}"/>
              <ClearEntireCostmap name="Clear the global costmap" service_name="global_costmap/clear_entirely_global_costmap"/>
            </Sequence>
          </RecoveryNode>
        </RateController>
        <ReactiveSequence>
          <PathLongerOnApproach path="{path}" prox_len="3" length_factor="2">
            <Sequence name="Be patient">
              <CancelControl/>
              <Wait wait_duration="5"/>
            </Sequence>
          </PathLongerOnApproach>
          <RecoveryNode name="Follow" number_of_retries="1">
            <FollowPath path="{path}" controller_id="{controller}"/>
            <ClearEntireCostmap name="Clear the local costmap" service_name="local_costmap/clear_entirely_local_costmap"/>
          </RecoveryNode>
        </ReactiveSequence>
      </PipelineSequence>
      <SubTree ID="Recover" _autoremap="true"/>
    </RecoveryNode>
  </BehaviorTree>
</root>
