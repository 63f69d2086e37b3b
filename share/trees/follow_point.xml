<!-- Keeps a metre from a goal that moves, until it is cancelled. -->
<root BTCPP_format="4" main_tree_to_execute="Follow">
  <BehaviorTree ID="Follow">
    <PipelineSequence name="Drive">
      <PlannerSelector default_planner="GridBased" selected_planner="{planner}"/>
      <ControllerSelector default_controller="FollowPath" selected_controller="{controller}"/>
      <RateController hz="1">
        <Sequence>
          <GoalUpdater input_goal="{goal}" output_goal="{newest_goal}">
            <ComputePathToPose goal="{newest_goal}" planner_id="{planner}" path="{path}" error_code_id="{plan_error}"/>
          </GoalUpdater>
          <TruncatePath input_path="{path}" distance="1" output_path="{short_path}"/>
        </Sequence>
      </RateController>
      <KeepRunningUntilFailure>
        <FollowPath path="{short_path}" controller_id="{controller}"/>
      </KeepRunningUntilFailure>
    </PipelineSequence>
  </BehaviorTree>
</root>
