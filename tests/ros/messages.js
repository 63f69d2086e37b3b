// ROS 2's messages by Foxglove's definitions and codec, which share no code with Wend, and the few that Foxglove lacks.
import definitions from "@foxglove/rosmsg-msgs-common";
import { MessageReader, MessageWriter } from "@foxglove/rosmsg2-serialization";

const POSE = "geometry_msgs/PoseStamped";
const PROGRESS = `${POSE} current_pose, duration navigation_time, duration estimated_time_remaining, `
  + "int16 number_of_recoveries, float32 distance_remaining";
const ERROR = "uint16 error_code, string error_msg";
const shared = {
  "ackermann_msgs/AckermannDriveStamped": "std_msgs/Header header, float32 steering_angle, "
    + "float32 steering_angle_velocity, float32 speed, float32 acceleration, float32 jerk",
  "nav2_msgs/MissedWaypoint": `uint32 index, ${POSE} goal, uint16 error_code`,
};

/** Goal, result and feedback. */
export const ACTIONS = {
  humble: {
    NavigateToPose: [`${POSE} pose, string behavior_tree`, "uint8 empty", PROGRESS],
    NavigateThroughPoses: [`${POSE}[] poses, string behavior_tree`, "uint8 empty", `${PROGRESS}, int16 poses_remaining`],
    FollowWaypoints: [`${POSE}[] poses`, "int32[] missed_waypoints", "uint32 current_waypoint"],
  },
  jazzy: {
    NavigateToPose: [`${POSE} pose, string behavior_tree`, ERROR, PROGRESS],
    NavigateThroughPoses: [`${POSE}[] poses, string behavior_tree`, ERROR, `${PROGRESS}, int16 poses_remaining`],
    FollowWaypoints: [`uint32 number_of_loops, uint32 goal_index, ${POSE}[] poses`,
      `nav2_msgs/MissedWaypoint[] missed_waypoints, ${ERROR}`, "uint32 current_waypoint"],
  },
};
export const GOAL_ID = "unique_identifier_msgs/UUID goal_id";

function parse(name, text) {
  const fields = text.split(", ").map((field) => {
    const [, type, array, label] = field.match(/^([\w/]+)(\[])? (\w+)$/);
    return { type, name: label, isArray: Boolean(array), isComplex: type.includes("/") };
  });
  return { name, definitions: fields };
}

/** `layout` is a type's name, or its fields with commas between them. */
export function codec(layout) {
  const find = (name) => definitions.ros2humble[name] ?? parse(name, shared[name] ?? name);
  const needed = new Set([layout]);
  for (const name of needed) for (const field of find(name).definitions) if (field.isComplex) needed.add(field.type);
  const all = [...needed].map(find);
  const [reader, writer] = [new MessageReader(all), new MessageWriter(all)];
  return { decode: (bytes) => reader.readMessage(bytes), encode: (message) => writer.writeMessage(message) };
}

export const stamp = (ms) => ({ sec: Math.floor(ms / 1000), nanosec: Math.floor((ms % 1000) * 1e6) });
export const turn = (yaw) => ({ x: 0, y: 0, z: Math.sin(yaw / 2), w: Math.cos(yaw / 2) });
export const poseAt = (x, y, yaw = 0, frame_id = "map") => ({
  header: { stamp: stamp(0), frame_id },
  pose: { position: { x, y, z: 0 }, orientation: turn(yaw) },
});
export const planar = ({ position: { x, y }, orientation: { z, w } }) => ({ x, y, yaw: 2 * Math.atan2(z, w) });
