#include "wend/worlds/placement.hpp"

#include <sdf/Box.hh>
#include <sdf/Capsule.hh>
#include <sdf/Collision.hh>
#include <sdf/Cylinder.hh>
#include <sdf/Ellipsoid.hh>
#include <sdf/Geometry.hh>
#include <sdf/Link.hh>
#include <sdf/Mesh.hh>
#include <sdf/Model.hh>
#include <sdf/Plane.hh>
#include <sdf/Root.hh>
#include <sdf/Sphere.hh>
#include <sdf/World.hh>
#include <sstream>
#include <tuple>

#include "wend/worlds/mesh.hpp"

namespace wend::worlds {
namespace {

using ignition::math::Pose3d;
using ignition::math::Vector3d;

Point to_point(const Vector3d& vector) { return {vector.X(), vector.Y(), vector.Z()}; }

Solid placed(Solid solid, const Pose3d& pose, const Vector3d& scale = Vector3d::One) {
  for (Triangle& face : solid.faces) {
    for (Point& corner : face)
      corner = to_point(pose.Pos() + pose.Rot() * (Vector3d(corner.x, corner.y, corner.z) * scale));
  }
  return solid;
}

/// Relative to the model, link or world that holds it.
template <class Part>
Pose3d local_pose(const Part& part) {
  Pose3d pose = part.RawPose();
  std::ignore = part.SemanticPose().Resolve(pose);  // Loading has already refused a pose that cannot be resolved.
  return pose;
}

Solid plane_solid(const sdf::Plane& plane) {
  ignition::math::Quaterniond tilt;
  tilt.From2Axes(Vector3d::UnitZ, plane.Normal());
  return placed(box({plane.Size().X(), plane.Size().Y(), 0}), {Vector3d::Zero, tilt});
}

Solid polyline_solid(const sdf::ElementPtr& geometry) {
  Solid all;
  for (auto line = geometry->FindElement("polyline"); line; line = line->GetNextElement("polyline")) {
    std::vector<Vec2> corners;
    for (auto point = line->FindElement("point"); point; point = point->GetNextElement("point")) {
      const auto corner = point->Get<ignition::math::Vector2d>();
      corners.push_back({corner.X(), corner.Y()});
    }
    const Solid one = prism(corners, 0, line->Get<double>("height"));
    all.faces.insert(all.faces.end(), one.faces.begin(), one.faces.end());
  }
  return all;
}

class Placer {
 public:
  Placer(const Outline& outline, Slice& slice, Diagnostics& warnings)
      : outline_(outline), slice_(slice), warnings_(warnings) {}

  void place(const sdf::Model& model, const Pose3d& parent, const std::string& parent_scope) {
    const Pose3d pose = parent * local_pose(model);
    const std::string scope = parent_scope + model.Name() + "::";
    for (std::uint64_t i = 0; i < model.LinkCount(); ++i) place(*model.LinkByIndex(i), pose, scope);
    for (std::uint64_t i = 0; i < model.ModelCount(); ++i) place(*model.ModelByIndex(i), pose, scope);
  }

 private:
  void place(const sdf::Link& link, const Pose3d& model, const std::string& scope) {
    Pose3d pose = model * local_pose(link);
    const auto saved = outline_.saved_link_poses.find(scope + link.Name());
    if (saved != outline_.saved_link_poses.end()) std::istringstream(saved->second) >> pose;
    for (std::uint64_t i = 0; i < link.CollisionCount(); ++i) {
      const sdf::Collision& shape = *link.CollisionByIndex(i);
      slice_.add(placed(solid_of(*shape.Geom()), pose * local_pose(shape)));
    }
  }

  Solid solid_of(const sdf::Geometry& geometry) {
    const auto ball = [](double radius, double waist) { return ellipsoid({radius, radius, radius}, waist); };
    if (const auto* shape = geometry.BoxShape()) return box(to_point(shape->Size()));
    if (const auto* shape = geometry.CylinderShape()) return cylinder(shape->Radius(), shape->Length());
    if (const auto* shape = geometry.SphereShape()) return ball(shape->Radius(), 0);
    if (const auto* shape = geometry.CapsuleShape()) return ball(shape->Radius(), shape->Length());
    if (const auto* shape = geometry.EllipsoidShape()) return ellipsoid(to_point(shape->Radii()));
    if (const auto* shape = geometry.PlaneShape()) return plane_solid(*shape);
    if (const auto* shape = geometry.MeshShape()) return placed(mesh_solid(*shape), {}, shape->Scale());
    return polyline_solid(geometry.Element());
  }

  const Solid& mesh_solid(const sdf::Mesh& mesh) {
    const auto [entry, is_new] = meshes_.try_emplace({mesh.Uri(), mesh.Submesh(), mesh.CenterSubmesh()});
    if (!is_new) return entry->second;
    auto loaded = load_mesh(mesh.Uri(), mesh.Submesh(), mesh.CenterSubmesh());
    if (!loaded)
      warnings_.push_back({Severity::kWarning, loaded.error().where, loaded.error().message, "it is not on the map"});
    return entry->second = std::move(loaded).value_or(Solid{});
  }

  const Outline& outline_;
  Slice& slice_;
  Diagnostics& warnings_;
  std::map<std::tuple<std::string, std::string, bool>, Solid> meshes_;
};

}  // namespace

Result<void> place_shapes(const Outline& outline, const Location& world, Slice& slice, Diagnostics& warnings) {
  Placer placer(outline, slice, warnings);
  for (const std::string& text : outline.sdf_texts) {
    sdf::Root root;
    const sdf::Errors errors = root.LoadSdfString(text);
    if (!errors.empty()) return refuse(world, "libsdformat refuses this world: " + errors.front().Message());
    const sdf::World& loaded = *root.WorldByIndex(0);
    for (std::uint64_t i = 0; i < loaded.ModelCount(); ++i) placer.place(*loaded.ModelByIndex(i), {}, "");
  }
  return {};
}

}  // namespace wend::worlds
