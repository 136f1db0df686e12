// isl's C interface with owners and exceptions. Only polyhedron.cpp uses it.
//
// An isl context is not safe across threads, and objects of two contexts cannot be mixed. So each thread has its own,
// and no object of isl outlives the call that made it.
#pragma once

#include <isl/set.h>
#include <isl/val.h>

#include <memory>

#include "regions/linear_system.h"

namespace parapet::regions::isl {

/// Throws the last error of isl.
[[noreturn]] void fail();

/// isl passes a null pointer on through every call, so it is enough to check where a result is kept.
template <class Object, Object* (*Copy)(Object*), Object* (*Free)(Object*)>
class Owned {
 public:
  explicit Owned(Object* object) : object_(object) {
    if (object == nullptr) fail();
  }
  Object* get() const { return object_.get(); }
  /// For a call that takes its argument over.
  Object* copy() const { return Copy(get()); }

 private:
  struct Deleter {
    void operator()(Object* object) const { Free(object); }
  };
  std::unique_ptr<Object, Deleter> object_;
};

using BasicSet = Owned<isl_basic_set, isl_basic_set_copy, isl_basic_set_free>;
using Set = Owned<isl_set, isl_set_copy, isl_set_free>;
using Value = Owned<isl_val, isl_val_copy, isl_val_free>;

bool truth(isl_bool answer);
std::size_t size(isl_size answer);
/// These take their argument over.
Rational number(isl_val* value);
IntegerPoint coordinates(isl_point* point, std::size_t dimension);

Set as_set(const BasicSet& set);
std::vector<BasicSet> members(const Set& set);
BasicSet from_system(std::size_t dimension, const LinearSystem& system);
/// Every local variable of `set` has a known quotient.
LinearSystem to_system(const BasicSet& set);
/// The least value of `term` on `set`, where it has one.
Rational least(const BasicSet& set, const LinearTerm& term);
/// The number of points of a bounded set. Nothing if isl needs more than so many of its operations.
std::optional<Integer> count_within(const BasicSet& set, unsigned long operations);

}  // namespace parapet::regions::isl
