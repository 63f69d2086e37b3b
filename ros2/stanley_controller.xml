<library path="stanley_controller">
  <class type="custom_controller::StanleyController" base_class_type="nav2_core::Controller">
    <description>Follows a path by the Stanley steering law, for cars and for robots that turn on the spot.</description>
  </class>
</library>
