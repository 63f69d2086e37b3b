#include "wend/worlds/mesh.hpp"

#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>

#include <algorithm>
#include <assimp/Importer.hpp>

namespace wend::worlds {
namespace {

/// An empty `part` takes everything from `node` down.
void gather_faces(const aiScene& scene, const aiNode& node, aiMatrix4x4 placement, std::string_view part,
                  Solid& solid) {
  placement *= node.mTransformation;
  if (part == node.mName.C_Str()) part = {};
  for (const unsigned index : std::span(node.mMeshes, node.mNumMeshes)) {
    const aiMesh& mesh = *scene.mMeshes[index];
    if (!part.empty() && part != mesh.mName.C_Str()) continue;
    for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
      const auto corner = [&](int i) {
        const aiVector3D at = placement * mesh.mVertices[face.mIndices[i]];
        return Point{at.x, at.y, at.z};
      };
      if (face.mNumIndices == 3) solid.faces.push_back({corner(0), corner(1), corner(2)});
    }
  }
  for (const aiNode* child : std::span(node.mChildren, node.mNumChildren))
    gather_faces(scene, *child, placement, part, solid);
}

void centre_on_origin(Solid& solid) {
  for (const auto axis : {&Point::x, &Point::y, &Point::z}) {
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    for (const Triangle& face : solid.faces) {
      low = std::min({low, face[0].*axis, face[1].*axis, face[2].*axis});
      high = std::max({high, face[0].*axis, face[1].*axis, face[2].*axis});
    }
    for (Triangle& face : solid.faces) {
      for (Point& corner : face) corner.*axis -= (low + high) / 2;
    }
  }
}

}  // namespace

Result<Solid> load_mesh(const std::string& file, const std::string& part, bool centre_part) {
  Assimp::Importer importer;
  importer.SetPropertyBool(AI_CONFIG_IMPORT_COLLADA_IGNORE_UP_DIRECTION, true);
  importer.SetPropertyBool(AI_CONFIG_IMPORT_COLLADA_USE_COLLADA_NAMES, true);
  const aiScene* const scene = importer.ReadFile(file, aiProcess_Triangulate);
  if (scene == nullptr || scene->mRootNode == nullptr) {
    return refuse({file}, std::string("the mesh cannot be read: ") + importer.GetErrorString());
  }
  Solid solid;
  gather_faces(*scene, *scene->mRootNode, {}, part, solid);
  if (solid.faces.empty())
    return refuse({file}, part.empty() ? "the mesh has no faces" : "the mesh has no part '" + part + "'");
  if (centre_part && !part.empty()) centre_on_origin(solid);
  return solid;
}

}  // namespace wend::worlds
