<!-- Plans again every ten seconds at rest, and every second at 0.26 m/s or more. It does not recover. -->
<root BTCPP_format="4" main_tree_to_execute="Navigate">
  <BehaviorTree ID="Navigate">
    <PipelineSequence name="Drive">
      <PlannerSelector default_planner="GridBased" selected_planner="{planner}"/>
      <ControllerSelector default_controller="FollowPath" selected_controller="{controller}"/>
      <SpeedController min_rate="0.1" max_rate="1" min_speed="0" max_speed="0.26">
        <ComputePathToPose goal="{goal}" planner_id="{planner}" path="{path}" error_code_id="{plan_error}"/>
      </SpeedController>
      <FollowPath path="{path}" controller_id="{controller}"/>
    </PipelineSequence>
  </BehaviorTree>
</root>
