import type { Body, MapPicture } from "../common/map_view.js";

/** A waypoint of result.json. */
export interface Leg {
  name: string;
  success: boolean;
  time_seconds: number;
  distance_meters: number;
  position_error: number;
  yaw_error: number;
  min_clearance: number;
  recoveries: number;
  failure: string | null;
}

export interface Obstacle {
  beat: number[];
  radius: number;
  polygon: number[];
  speed: number;
  from: number;
  until: number;
}

export interface Run {
  name: string;
  seed: number;
  errors: "true" | "believed";
  interrupted: boolean;
  summary: Record<string, number>;
  waypoints: Leg[];
  map: MapPicture | null;
  body: Body;
  goals: { x: number; y: number; yaw: number | null; through: number[] }[];
  obstacles: Obstacle[];
  plans: { time: number; points: number[] }[];
  activity: { label: string; depth: number; spells: [from: number, until: number, status: string][] }[];
  /** Rows of t, goal, x, y, yaw, speed, turn rate, and the believed x, y and yaw. */
  track: number[][];
}

export interface Moment {
  time: number;
  goal: number;
  x: number;
  y: number;
  yaw: number;
  speed: number;
  turnRate: number;
  believed: { x: number; y: number; yaw: number };
}
