#include "wend/mapping/optimizer.hpp"

#include <ceres/loss_function.h>
#include <ceres/problem.h>
#include <ceres/sized_cost_function.h>
#include <ceres/solver.h>

#include <Eigen/Cholesky>
#include <Eigen/LU>
#include <deque>

namespace wend::mapping {
namespace {

/// PoseGraph::error_of(edge) in standard deviations, with its derivatives.
class EdgeCost final : public ceres::SizedCostFunction<3, 3, 3> {
 public:
  explicit EdgeCost(const Edge& edge)
      : measured_(edge.measured), whiten_(Matrix(Matrix(edge.covariance.data()).llt().matrixL()).inverse()) {}

  bool Evaluate(const double* const* poses, double* residuals, double** jacobians) const override {
    const Pose from{poses[0][0], poses[0][1], poses[0][2]};
    const Pose to{poses[1][0], poses[1][1], poses[1][2]};
    const Vec2 heading = unit_vector(from.yaw + measured_.yaw);
    const Vec2 apart = rotate(to.position() - from.position(), {heading.x, -heading.y});
    const Vec2 error = apart - expected_;
    Eigen::Vector3d::Map(residuals) =
        whiten_ * Eigen::Vector3d(error.x, error.y, wrap_angle(to.yaw - from.yaw - measured_.yaw));
    if (jacobians == nullptr) return true;
    const Matrix by_from{{-heading.x, -heading.y, apart.y}, {heading.y, -heading.x, -apart.x}, {0, 0, -1}};
    const Matrix by_to{{heading.x, heading.y, 0}, {-heading.y, heading.x, 0}, {0, 0, 1}};
    if (jacobians[0] != nullptr) Matrix::Map(jacobians[0]) = whiten_ * by_from;
    if (jacobians[1] != nullptr) Matrix::Map(jacobians[1]) = whiten_ * by_to;
    return true;
  }

 private:
  using Matrix = Eigen::Matrix<double, 3, 3, Eigen::RowMajor>;

  Pose measured_;
  Vec2 expected_ = rotate(measured_.position(), unit_vector(-measured_.yaw));
  Matrix whiten_;
};

ceres::Solver::Options solver_options() {
  ceres::Solver::Options options;
  options.linear_solver_type = ceres::SPARSE_NORMAL_CHOLESKY;
  // Eigen's solver starts no threads and calls no BLAS, so it gives the same bits everywhere.
  if (ceres::IsSparseLinearAlgebraLibraryTypeAvailable(ceres::EIGEN_SPARSE)) {
    options.sparse_linear_algebra_library_type = ceres::EIGEN_SPARSE;
  }
  options.initial_trust_region_radius = 1e12;  // Damping would keep a long loop from bending.
  options.function_tolerance = 1e-3;
  options.parameter_tolerance = 1e-12;
  options.max_num_iterations = 20;
  options.logging_type = ceres::SILENT;
  return options;
}

}  // namespace

double optimize(PoseGraph& graph, std::size_t on_trial) {
  if (graph.edges.empty()) return 0;
  std::vector<std::array<double, 3>> poses;
  poses.reserve(graph.nodes.size());
  for (const Node& node : graph.nodes)
    poses.push_back({node.robot_in_map.x, node.robot_in_map.y, node.robot_in_map.yaw});

  std::deque<EdgeCost> costs;
  ceres::HuberLoss step_loss(2);  // Steps hold the graph together, so none may let go altogether.
  ceres::CauchyLoss closure_loss(3);
  ceres::Problem::Options borrowing;
  borrowing.cost_function_ownership = borrowing.loss_function_ownership = ceres::DO_NOT_TAKE_OWNERSHIP;
  borrowing.disable_all_safety_checks = true;
  ceres::Problem problem(borrowing);
  problem.AddParameterBlock(poses[0].data(), 3);
  problem.SetParameterBlockConstant(poses[0].data());
  for (const Edge& edge : graph.edges) {
    ceres::LossFunction* loss = &closure_loss;
    if (edge.kind == Edge::Kind::kStep) loss = &step_loss;
    if (costs.size() + on_trial >= graph.edges.size()) loss = nullptr;
    problem.AddResidualBlock(&costs.emplace_back(edge), loss, poses[edge.from].data(), poses[edge.to].data());
  }
  ceres::Solver::Summary summary;
  ceres::Solve(solver_options(), &problem, &summary);
  if (!summary.IsSolutionUsable()) return INFINITY;
  for (std::size_t i = 0; i < poses.size(); ++i) {
    graph.nodes[i].robot_in_map = {poses[i][0], poses[i][1], wrap_angle(poses[i][2])};
  }
  return 2 * summary.final_cost;
}

}  // namespace wend::mapping
