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

#include <algorithm>
#include <numeric>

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

/// In place. The first is 0, and the others are log odds against it.
void turn_into_chances(std::span<double> values) {
  const double top = std::ranges::max(values);
  double total = 0;
  for (double& value : values) total += value = model::exp2((value - top) * model::kLog2OfE);
  for (double& value : values) value /= total;
}

/// Multinomial logistic regression.
class Classes {
 public:
  Classes(const Matrix& terms, std::span<const u8> classes, size_t class_count, const Matrix& offsets,
          double ridge)
      : chances_(terms.rows(), class_count),
        losses_(terms.rows()),
        terms_(terms),
        classes_(classes),
        offsets_(offsets),
        ridge_(ridge) {}

  double loss(const Matrix& coefficients, const ShareRows& share) {
    const auto work = [&](size_t first, size_t end) {
      for (size_t row = first; row < end; ++row) {
        find_chances(coefficients, row);
        losses_[row] = model::kLn2 * model::log2(chances_[row][classes_[row]] + 1e-300);
      }
    };
    share ? share(terms_.rows(), work) : work(0, terms_.rows());
    return std::accumulate(losses_.begin(), losses_.end(),
                           ridge_ * columns_of(coefficients).squaredNorm() / 2, std::minus());
  }

  /// For the coefficients of the last `loss`.
  /// The curvature only steers, so of very many rows a share is enough for it.
  Dense newton_step(const Matrix& coefficients) {
    constexpr Index kBlockRows = 128;
    const auto size = static_cast<Index>(terms_.columns());
    const auto others = static_cast<Index>(coefficients.rows());
    const size_t stride = 1 + terms_.rows() / (400 * terms_.columns());
    Dense slope = ridge_ * columns_of(coefficients).reshaped();
    Dense curvature = ridge_ * Dense::Identity(others * size, others * size);
    Dense roots = Dense::Zero(others * size, others * kBlockRows);
    Index filled = 0;
    for (size_t row = 0; row < terms_.rows(); ++row) {
      const std::span<const double> chance = chances_[row];
      const auto x = columns_of(terms_).col(static_cast<Index>(row));
      for (Index j = 1; j <= others; ++j)
        slope.middleRows((j - 1) * size, size) += (chance[j] - static_cast<double>(classes_[row] == j)) * x;
      if (row / chance.size() % stride != 0) continue;  // one of each at a time, since classes may take turns
      for (Index j = 1; j <= others; ++j, ++filled) {
        for (Index i = j; i <= others; ++i)
          roots.col(filled).segment((i - 1) * size, size) =
              root(chance, i, j, static_cast<double>(stride)) * x;
      }
      if (filled < roots.cols()) continue;
      add_squares(curvature, roots);
      filled = 0;
    }
    if (filled > 0) add_squares(curvature, roots.leftCols(filled));
    return solved(curvature, slope).reshaped(size, others);
  }

 private:
  /// Entry (i, j), from 1, of the Cholesky factor of `weight` times the covariance of the classes'
  /// indicators.
  static double root(std::span<const double> chance, size_t i, size_t j, double weight) {
    const auto left_after = [&](size_t last) {
      return last == 0
                 ? 1
                 : std::accumulate(chance.begin() + static_cast<Index>(last) + 1, chance.end(), chance[0]) +
                       1e-300;
    };
    if (j + 1 == chance.size())
      return std::sqrt(weight / left_after(j - 1)) * std::sqrt(chance[0] * chance[j]);
    const double scale = std::sqrt(weight / left_after(j)) * std::sqrt(chance[j] / left_after(j - 1));
    return scale * (i == j ? left_after(j) : -chance[i]);
  }

  void find_chances(const Matrix& coefficients, size_t row) {
    const std::span<double> own = chances_[row];
    own[0] = 0;
    for (size_t j = 0; j < coefficients.rows(); ++j)
      own[j + 1] = dot(coefficients[j], terms_[row]) + (offsets_.rows() > 0 ? offsets_[row][j] : 0);
    turn_into_chances(own);
  }

  Matrix chances_;
  std::vector<double> losses_;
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

std::vector<double> class_chances(std::span<const double> log_odds) {
  std::vector<double> chances(1 + log_odds.size());
  std::ranges::copy(log_odds, chances.begin() + 1);
  turn_into_chances(chances);
  return chances;
}

Matrix fit_classes(const Matrix& terms, std::span<const u8> classes, size_t class_count,
                   const Matrix& offsets, double ridge, const ShareRows& share) {
  constexpr int kMostSteps = 25;
  Classes problem(terms, classes, class_count, offsets, ridge);
  Matrix best(class_count - 1, terms.columns());
  double least = problem.loss(best, share);
  for (int step = 0; step < kMostSteps; ++step) {
    const Dense change = problem.newton_step(best);
    const double before = least;
    for (int halvings = 0; halvings < 10 && least == before; ++halvings) {
      Matrix trial = best;
      columns_of(trial) -= change / (1 << halvings);
      const double loss = problem.loss(trial, share);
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
