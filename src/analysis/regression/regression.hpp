// Linear and logistic regression. Eigen stays behind this interface.
#pragma once

#include <array>
#include <functional>
#include <span>
#include <vector>

#include "model/portable.hpp"

namespace assortsim::analysis {

/// Row by row.
class Matrix {
 public:
  Matrix() = default;
  Matrix(size_t rows, size_t columns) : columns_(columns), values_(rows * columns) {}

  size_t rows() const { return columns_ == 0 ? 0 : values_.size() / columns_; }
  size_t columns() const { return columns_; }
  std::span<double> operator[](size_t row) { return {&values_[row * columns_], columns_}; }
  std::span<const double> operator[](size_t row) const { return {&values_[row * columns_], columns_}; }
  double* data() { return values_.data(); }
  const double* data() const { return values_.data(); }

 private:
  size_t columns_ = 0;
  std::vector<double> values_;
};

double dot(std::span<const double> x, std::span<const double> y);

/// The sums of products that least squares needs, gathered a block of rows at a time.
class NormalEquations {
 public:
  NormalEquations(size_t terms, size_t targets) : squares_(terms, terms), products_(targets, terms) {}

  void add(const Matrix& terms, const Matrix& targets);
  void operator+=(const NormalEquations& other);
  /// A row of coefficients for each target. `ridge` is added to the square of every term but the first, the
  /// constant.
  Matrix solve(double ridge) const;

 private:
  Matrix squares_;
  Matrix products_;
};

/// The chance of each class, from the log odds of the others against the first.
std::vector<double> class_chances(std::span<const double> log_odds);
/// Calls `work(first, end)` for stretches that make up so many rows, perhaps on several threads.
using ShareRows = std::function<void(size_t rows, const std::function<void(size_t, size_t)>& work)>;
/// A row of coefficients for each of those log odds, by Newton's method. `offsets`, unless it is empty, has a
/// column for each that is added to them. `ridge` pulls every coefficient towards zero.
Matrix fit_classes(const Matrix& terms, std::span<const u8> classes, size_t class_count,
                   const Matrix& offsets, double ridge, const ShareRows& share = {});

/// The squared Mahalanobis distance of `point` from the rows, with `floor` added to each of their variances.
double distance_from_cloud(Matrix rows, std::span<const double> point, double floor);

}  // namespace assortsim::analysis
