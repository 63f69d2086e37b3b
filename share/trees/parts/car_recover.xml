<!-- What a car does after a failure: each time, the next of five remedies. None of them is a spin. -->
<root BTCPP_format="4" main_tree_to_execute="Recover">
  <BehaviorTree ID="Recover">
    <Sequence>
      <!-- Nothing mends an unknown planner, or a start or goal off the map. -->
      <Inverter>
        <AreErrorCodesPresent error_code="{plan_error}" error_codes_to_check="201;203;204;301;303;304"/>
      </Inverter>
      <ReactiveFallback>
        <GoalUpdated/>
        <RoundRobin name="Remedies">
          <Sequence name="Forget obstacles">
            <ClearEntireCostmap name="Clear the local costmap" service_name="local_costmap/clear_entirely_local_costmap"/>
            <ClearEntireCostmap name="Clear the global costmap" service_name="global_costmap/clear_entirely_global_costmap"/>
          </Sequence>
          <!-- The shuttle goes by the scan, so it fits turns that are too tight for a costmap's cells. -->
          <Sequence name="Turn round">
            <Inverter>
              <IsGoalInFront goal="{goal}"/>
            </Inverter>
            <ShuttleToOrientation goal="{goal}" angle_threshold="15" speed="0.3" steering_angle="90" is_recovery="true"/>
          </Sequence>
          <BackUp backup_dist="0.3" backup_speed="0.15"/>
          <Wait wait_duration="5"/>
          <DriveOnHeading dist_to_travel="0.3" speed="0.15"/>
        </RoundRobin>
      </ReactiveFallback>
    </Sequence>
  </BehaviorTree>
</root>
