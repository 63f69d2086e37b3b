<!-- Turns a car round where it stands if the goal is behind it, then drives there. Where no turn fits, the planner
     backs it out instead. -->
<root BTCPP_format="4" main_tree_to_execute="TurnAndNavigate">
  <include path="car_to_pose.xml"/>
  <BehaviorTree ID="TurnAndNavigate">
    <Sequence>
      <Fallback name="Face the goal">
        <IsGoalInFront goal="{goal}"/>
        <!-- 90 degrees is full lock, whichever car it is. -->
        <ShuttleToOrientation goal="{goal}" angle_threshold="10" speed="0.3" steering_angle="90"/>
        <AlwaysSuccess/>
      </Fallback>
      <SubTree ID="Navigate" _autoremap="true"/>
    </Sequence>
  </BehaviorTree>
</root>
