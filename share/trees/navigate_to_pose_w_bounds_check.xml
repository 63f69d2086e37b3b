<!-- Plans once, and fails if the robot strays 0.2 m from the path. -->
<root BTCPP_format="4" main_tree_to_execute="Navigate">
  <BehaviorTree ID="Navigate">
    <PipelineSequence name="Drive">
      <PlannerSelector default_planner="GridBased" selected_planner="{planner}"/>
      <ControllerSelector default_controller="FollowPath" selected_controller="{controller}"/>
      <ComputePathToPose goal="{goal}" planner_id="{planner}" path="{path}" error_code_id="{plan_error}"/>
      <ReactiveSequence>
        <IsWithinPathTrackingBounds tracking_feedback="{tracking}" max_error_left="0.2" max_error_right="0.2"/>
        <FollowPath path="{path}" controller_id="{controller}" tracking_feedback="{tracking}"/>
      </ReactiveSequence>
    </PipelineSequence>
  </BehaviorTree>
</root>
