<!-- Docks in three stages: fast to 0.8 m from the goal, slowly to 0.3 m, and precisely to a centimetre. After a miss it
     backs off and comes in again, up to three times. The stages end by the goal checkers that they name. -->
<root BTCPP_format="4" main_tree_to_execute="Dock">
  <include path="parts/recover.xml"/>
  <BehaviorTree ID="Dock">
    <Sequence>
      <RecoveryNode name="Fast" number_of_retries="6">
        <PipelineSequence>
          <RateController hz="1">
            <ComputePathToPose goal="{goal}" path="{path}" error_code_id="{plan_error}"/>
          </RateController>
          <FollowPath path="{path}" goal_checker_id="approach_goal_checker"/>
        </PipelineSequence>
        <SubTree ID="Recover" _autoremap="true"/>
      </RecoveryNode>
      <RecoveryNode name="Come in" number_of_retries="3">
        <Sequence>
          <FollowPath name="Slow" path="{path}" controller_id="SlowFollowPath" goal_checker_id="near_goal_checker"/>
          <Timeout msec="20000">
            <FollowPath name="Precise" path="{path}" controller_id="StanleyFollowPath" goal_checker_id="dock_goal_checker"/>
          </Timeout>
          <!-- A planner that finds the goal blocked may end its path elsewhere. -->
          <GetCurrentPose current_pose="{docked}"/>
          <ArePosesNear ref_pose="{docked}" target_pose="{goal}" tolerance="0.025"/>
        </Sequence>
        <Sequence name="Back off">
          <ForceSuccess>
            <BackUp backup_dist="0.5" backup_speed="0.2"/>
          </ForceSuccess>
          <ClearEntireCostmap service_name="local_costmap/clear_entirely_local_costmap"/>
          <ClearEntireCostmap service_name="global_costmap/clear_entirely_global_costmap"/>
          <ComputePathToPose goal="{goal}" path="{path}"/>
        </Sequence>
      </RecoveryNode>
    </Sequence>
  </BehaviorTree>
</root>
