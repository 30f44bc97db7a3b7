#include "analysis/regression/regression.hpp"

// Vector widths and cache sizes would change the order of the sums from one processor to the next. With a
// namespace of its own, this Eigen cannot be mixed up with that of a program that links us.
#define EIGEN_DONT_VECTORIZE
#define EIGEN_NO_CPUID
#define EIGEN_DONT_PARALLELIZE
#define EIGEN_MPL2_ONLY
#define EIGEN_DEFAULT_L1_CACHE_SIZE 32768
#define EIGEN_DEFAULT_L2_CACHE_SIZE 524288
#define EIGEN_DEFAULT_L3_CACHE_SIZE 4194304
#define EIGEN_ARCH_DEFAULT_NUMBER_OF_REGISTERS 16
#define Eigen assortsim_eigen
#include <Eigen/Cholesky>

#include "model/elementary.hpp"

namespace assortsim::analysis {
namespace {

using Dense = Eigen::MatrixXd;
using Index = Eigen::Index;

/// The transpose, so that each of our rows is a column.
Eigen::Map<const Dense> columns_of(const Matrix& matrix) {
  return {matrix.data(), static_cast<Index>(matrix.columns()), static_cast<Index>(matrix.rows())};
}
Eigen::Map<Dense> columns_of(Matrix& matrix) {
  return {matrix.data(), static_cast<Index>(matrix.columns()), static_cast<Index>(matrix.rows())};
}

/// Adds x x^T to the lower triangle.
void add_squares(Eigen::Ref<Dense> sums, const Eigen::Ref<const Dense>& x) {
  sums.selfadjointView<Eigen::Lower>().rankUpdate(x);
}

/// From the lower triangle.
Dense solved(const Dense& squares, const Dense& right) { return squares.ldlt().solve(right); }

class ThreeClasses {
 public:
  ThreeClasses(const Matrix& terms, std::span<const u8> classes, const Matrix& offsets, double ridge)
      : terms_(terms), classes_(classes), offsets_(offsets), ridge_(ridge) {}

  double loss(const Matrix& coefficients) const {
    double sum = ridge_ * columns_of(coefficients).squaredNorm() / 2;
    for (size_t row = 0; row < terms_.rows(); ++row)
      sum -= model::kLn2 * model::log2(chances(coefficients, row)[classes_[row]] + 1e-300);
    return sum;
  }

  /// The curvature only steers, so of very many rows a share is enough for it.
  Dense newton_step(const Matrix& coefficients) const {
    constexpr Index kBlockRows = 128;
    const auto size = static_cast<Index>(terms_.columns());
    const size_t stride = 1 + terms_.rows() / (400 * terms_.columns());
    Dense slope = ridge_ * columns_of(coefficients).reshaped();
    Dense curvature = ridge_ * Dense::Identity(2 * size, 2 * size);
    Dense roots = Dense::Zero(2 * size, 2 * kBlockRows);
    Index filled = 0;
    for (size_t row = 0; row < terms_.rows(); ++row) {
      const auto [first, second, third] = chances(coefficients, row);
      const auto x = columns_of(terms_).col(static_cast<Index>(row));
      slope.topRows(size) += (second - static_cast<double>(classes_[row] == 1)) * x;
      slope.bottomRows(size) += (third - static_cast<double>(classes_[row] == 2)) * x;
      if (row / 3 % stride != 0) continue;  // three at a time, since classes may take turns
      // The Cholesky factor of the covariance of the two indicators.
      const double others = first + third + 1e-300;
      const double scale = std::sqrt(static_cast<double>(stride) / others);
      roots.col(filled) << scale * std::sqrt(second) * others * x, -scale * std::sqrt(second) * third * x;
      roots.col(filled + 1).bottomRows(size) = scale * std::sqrt(first * third) * x;
      filled += 2;
      if (filled < roots.cols()) continue;
      add_squares(curvature, roots);
      filled = 0;
    }
    if (filled > 0) add_squares(curvature, roots.leftCols(filled));
    return solved(curvature, slope).reshaped(size, 2);
  }

 private:
  std::array<double, 3> chances(const Matrix& coefficients, size_t row) const {
    const auto log_odds = [&](size_t index) {
      return dot(coefficients[index], terms_[row]) + (offsets_.rows() > 0 ? offsets_[row][index] : 0);
    };
    return class_chances(log_odds(0), log_odds(1));
  }

  const Matrix& terms_;
  std::span<const u8> classes_;
  const Matrix& offsets_;
  double ridge_;
};

}  // namespace

double dot(std::span<const double> x, std::span<const double> y) {
  std::array<double, 4> sums{};
  size_t i = 0;
  for (; i + 4 <= x.size(); i += 4) {
    for (size_t lane = 0; lane < 4; ++lane) sums[lane] += x[i + lane] * y[i + lane];
  }
  for (; i < x.size(); ++i) sums[0] += x[i] * y[i];
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

void NormalEquations::add(const Matrix& terms, const Matrix& targets) {
  add_squares(columns_of(squares_), columns_of(terms));
  for (size_t row = 0; row < terms.rows(); ++row) {
    for (size_t target = 0; target < targets.columns(); ++target)
      columns_of(products_).col(static_cast<Index>(target)) +=
          targets[row][target] * columns_of(terms).col(static_cast<Index>(row));
  }
}

void NormalEquations::operator+=(const NormalEquations& other) {
  columns_of(squares_) += columns_of(other.squares_);
  columns_of(products_) += columns_of(other.products_);
}

Matrix NormalEquations::solve(double ridge) const {
  Dense squares = columns_of(squares_);
  squares.diagonal().tail(squares.rows() - 1).array() += ridge;
  Matrix coefficients(products_.rows(), products_.columns());
  columns_of(coefficients) = solved(squares, columns_of(products_));
  return coefficients;
}

std::array<double, 3> class_chances(double second, double third) {
  const double top = greater(0.0, greater(second, third));
  const auto weight = [&](double log_odds) { return model::exp2((log_odds - top) * model::kLog2OfE); };
  const std::array weights{weight(0), weight(second), weight(third)};
  const double total = weights[0] + weights[1] + weights[2];
  return {weights[0] / total, weights[1] / total, weights[2] / total};
}

Matrix fit_three_classes(const Matrix& terms, std::span<const u8> classes, const Matrix& offsets,
                         double ridge) {
  constexpr int kMostSteps = 25;
  const ThreeClasses problem(terms, classes, offsets, ridge);
  Matrix best(2, terms.columns());
  double least = problem.loss(best);
  for (int step = 0; step < kMostSteps; ++step) {
    const Dense change = problem.newton_step(best);
    const double before = least;
    for (int halvings = 0; halvings < 10 && least == before; ++halvings) {
      Matrix trial = best;
      columns_of(trial) -= change / (1 << halvings);
      const double loss = problem.loss(trial);
      if (!(loss < least)) continue;
      least = loss;
      best = std::move(trial);
    }
    if (before - least < 0.01 + 1e-5 * static_cast<double>(terms.rows())) break;
  }
  return best;
}

double distance_from_cloud(Matrix rows, std::span<const double> point, double floor) {
  auto cloud = columns_of(rows);
  const Eigen::VectorXd centre = cloud.rowwise().mean();
  cloud.colwise() -= centre;
  const auto count = static_cast<double>(cloud.cols());
  Dense covariance = Dense::Identity(cloud.rows(), cloud.rows()) * (floor * count);
  add_squares(covariance, cloud);
  const Dense offset = Eigen::Map<const Eigen::VectorXd>(point.data(), cloud.rows()) - centre;
  return count * offset.cwiseProduct(solved(covariance, offset)).sum();
}

}  // namespace assortsim::analysis
