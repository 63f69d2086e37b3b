<root BTCPP_format="4"><BehaviorTree><Sequence>
<TruncatePath input_path="0;map;0;map;0;0;0;0;0;0;1;0;map;1;0;0;0;0;0;1;0;map;2;0;0;0;0;1;0" distance="0.5" output_path="{p}"/>
<TruncatePathLocal input_path="{p}" output_path="{q}" distance_forward="-1"/><ConcatenatePaths input_path1="{p}" input_path2="{q}" output_path="{p}"/>
<GetPoseFromPath path="{p}" index="-1" pose="{g}"/><AppendGoalPoseToGoals goal_pose="0;map;1;2;0;0;0;0;1" output_goals="{goals}"/>
<RemovePassedGoals output_goals="{goals}"/><GetNextFewGoals num_goals="2" output_goals="{few}"/><RemoveInCollisionGoals output_goals="{goals}"/>
<ClearCostmapAroundPose service_name="local_costmap" pose="{g}" reset_distance="2"/>
<Fallback><AreErrorCodesPresent error_code="3" error_codes_to_check="1;2"/><IsGoalNearby path="{p}" proximity_threshold="0"/><ValidatePath path="{p}"/></Fallback>
<Parallel><FollowPath path="{p}"/><Spin spin_dist="1"/><Wait wait_duration="1"/></Parallel>
</Sequence></BehaviorTree></root>
