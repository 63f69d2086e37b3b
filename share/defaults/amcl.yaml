amcl:
  ros__parameters:
    # Scan matching gives the pose, so while it is sure the particles need only stand by.
    min_particles: 200
