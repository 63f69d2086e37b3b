<!-- Keeps to one path until it is blocked or the goal changes. It does not recover. -->
<root BTCPP_format="4" main_tree_to_execute="Navigate">
  <BehaviorTree ID="Navigate">
    <PipelineSequence name="Drive">
      <PlannerSelector default_planner="GridBased" selected_planner="{planner}"/>
      <ControllerSelector default_controller="FollowPath" selected_controller="{controller}"/>
      <RateController hz="1">
        <Fallback name="Keep the path or plan">
          <ReactiveSequence>
            <Inverter>
              <GlobalUpdatedGoal/>
            </Inverter>
            <IsPathValid path="{path}"/>
          </ReactiveSequence>
          <ComputePathToPose goal="{goal}" planner_id="{planner}" path="{path}" error_code_id="{plan_error}"/>
        </Fallback>
      </RateController>
      <FollowPath path="{path}" controller_id="{controller}"/>
    </PipelineSequence>
  </BehaviorTree>
</root>
