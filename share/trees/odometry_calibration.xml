<!-- Drives three times anticlockwise round a square of two metres, by odometry alone. The goal is not used. -->
<root BTCPP_format="4" main_tree_to_execute="Calibrate">
  <BehaviorTree ID="Calibrate">
    <Repeat name="Twelve sides" num_cycles="12">
      <Sequence>
        <DriveOnHeading dist_to_travel="2" speed="0.2" time_allowance="12"/>
        <Spin spin_dist="1.570796" is_recovery="false"/>
      </Sequence>
    </Repeat>
  </BehaviorTree>
</root>
