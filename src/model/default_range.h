// Which items of a region replace the default ends of a parameter's range.
#pragma once

#include "model/range.h"
#include "model/symbolic.h"

namespace parapet::modelling {

/// `range`, the default of one of Program::parameters, with the end replaced on each side on which an item bounds that
/// parameter alone. An end only ever moves outwards: the items themselves do the cutting.
///
/// An item that is not linear and has a border inside `range` only cuts it, as `2*p*p<=1` does, so that the cell of an
/// answer means the same when it is pasted into a region. So does one with `floor` or the like. A note says so.
Range widened_by(const std::vector<Expression>& items, const Range& range, std::uint32_t parameter,
                 const Program& program, const Symbols& symbols, const Monitor& monitor);

/// The same as certificates of format 1 read a region: only a comparison of a bare `double` with a number counts.
Range widened_in_format_1(const std::vector<Expression>& items, Range range, std::uint32_t parameter);

}  // namespace parapet::modelling
