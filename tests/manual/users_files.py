"""The files that the manual takes its reader to have: a room's map, a robot, parameters, a tree, bags and a world."""
import math
import sqlite3
import struct

# (x0, y0, x1, y1): four walls, and two things that make the room unlike its mirror images.
BOXES = [(-3.1, -3.1, 7.1, -3), (-3.1, 5, 7.1, 5.1), (-3.1, -3, -3, 5), (7, -3, 7.1, 5), (-3, 2, -1, 3), (4, -2, 4.6, -1)]
BEAMS = 180

TEXTS = {
    "my_map.yaml": "image: room.pgm\nresolution: 0.05\norigin: [-3.2, -3.2, 0]\nnegate: 0\n"
                   "occupied_thresh: 0.65\nfree_thresh: 0.19\n",
    "my_robot.yaml": "drive: differential\nradius: 0.25\n",
    "nav2_params.yaml": """controller_server:
  ros__parameters:
    controller_plugins: [FollowPath]
    FollowPath: {plugin: "nav2_regulated_pure_pursuit_controller::RegulatedPurePursuitController", desired_linear_vel: 0.4}
""",
    "my_tree.xml": """<root BTCPP_format="4"><BehaviorTree ID="Main"><Sequence>
<ComputePathToPose goal="{goal}" path="{path}"/><FollowPath path="{path}"/></Sequence></BehaviorTree></root>""",
    "house.world": """<sdf version="1.6"><world name="house"><model name="shelf"><pose>2 0 0.5 0 0 0</pose><link name="l">
<collision name="c"><geometry><box><size>1 2 1</size></box></geometry></collision></link></model></world></sdf>""",
}


def room_image():
    def grey(x, y):
        return 0 if any(x0 <= x <= x1 and y0 <= y <= y1 for x0, y0, x1, y1 in BOXES) else 254

    return b"P5 208 168 255\n" + bytes(grey(-3.175 + 0.05 * i, 5.175 - 0.05 * j) for j in range(168) for i in range(208))


def range_to_wall(x, y, angle):
    def to_box(x0, y0, x1, y1):
        across = sorted((edge - x) / (math.cos(angle) or 1e-12) for edge in (x0, x1))
        along = sorted((edge - y) / (math.sin(angle) or 1e-12) for edge in (y0, y1))
        near, far = max(across[0], along[0]), min(across[1], along[1])
        return near if 0 < near <= far else math.inf

    return min(to_box(*box) for box in BOXES)


def cdr(*fields):
    """Each field is a text, or a struct code and its values."""
    body = b""
    for field in fields:
        code, *values = ("I", len(field) + 1) if isinstance(field, str) else field
        body += bytes(-len(body) % struct.calcsize(code)) + struct.pack(f"<{len(values)}{code}", *values)
        body += field.encode() + b"\0" if isinstance(field, str) else b""
    return b"\0\1\0\0" + body


def write_bag(folder, start):
    """Ten seconds along an arc. Odometry counts from zero."""
    folder.mkdir()
    bag = sqlite3.connect(folder / "bag_0.db3")
    bag.executescript("""
        CREATE TABLE topics(id INTEGER PRIMARY KEY, name, type, serialization_format, offered_qos_profiles);
        CREATE TABLE messages(id INTEGER PRIMARY KEY, topic_id, timestamp, data);
        INSERT INTO topics VALUES (1, '/tf', 'tf2_msgs/msg/TFMessage', 'cdr', ''),
                                  (2, '/scan', 'sensor_msgs/msg/LaserScan', 'cdr', '');""")
    for tenth in range(100):
        turn, stamp = 0.01 * tenth, ("I", 100 + tenth // 10, tenth % 10 * 10**8)
        ahead, left = 2 * math.sin(turn), 2 - 2 * math.cos(turn)
        x = start[0] + ahead * math.cos(start[2]) - left * math.sin(start[2])
        y = start[1] + ahead * math.sin(start[2]) + left * math.cos(start[2])
        step = math.tau / BEAMS
        ranges = [range_to_wall(x, y, start[2] + turn - math.pi + step * beam) for beam in range(BEAMS)]
        messages = [cdr(("I", 1), stamp, "odom", "base_link", ("d", ahead, left, 0, 0, 0, math.sin(turn / 2), math.cos(turn / 2))),
                    cdr(stamp, "base_link", ("f", -math.pi, math.pi - step, step, 0, 0.1, 0.05, 20), ("I", BEAMS),
                        ("f", *ranges), ("I", 0))]
        for topic, message in enumerate(messages, 1):
            bag.execute("INSERT INTO messages VALUES (NULL, ?, ?, ?)", (topic, (1000 + tenth) * 10**8, message))
    bag.commit()
    bag.close()


def write_users_files(folder):
    for name, text in TEXTS.items():
        (folder / name).write_text(text)
    (folder / "room.pgm").write_bytes(room_image())
    write_bag(folder / "my_bag", (0, 0, 0))
    write_bag(folder / "day2_bag", (1.5, 1, 1.2))
