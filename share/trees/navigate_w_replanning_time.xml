<!-- Plans again every second. It does not recover. -->
<root BTCPP_format="4" main_tree_to_execute="Navigate">
  <BehaviorTree ID="Navigate">
    <PipelineSequence name="Drive">
      <PlannerSelector default_planner="GridBased" selected_planner="{planner}"/>
      <ControllerSelector default_controller="FollowPath" selected_controller="{controller}"/>
      <RateController hz="1">
        <ComputePathToPose goal="{goal}" planner_id="{planner}" path="{path}" error_code_id="{plan_error}"/>
      </RateController>
      <FollowPath path="{path}" controller_id="{controller}"/>
    </PipelineSequence>
  </BehaviorTree>
</root>
