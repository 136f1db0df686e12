// Laying out text for a terminal.
#pragma once

#include <string>
#include <vector>

namespace parapet::report {

constexpr std::size_t kLineWidth = 100;

using Lines = std::vector<std::string>;

Lines split_lines(const std::string& text);
void append_lines(Lines& lines, const Lines& more);
void append_indented(Lines& lines, const Lines& more);
/// `label` before the first of `content`, and the others aligned beneath.
Lines labelled(const std::string& label, Lines content);
/// Appends `name:` and the content, indented, unless that is empty.
void add_field(Lines& lines, const std::string& name, const Lines& content);
/// A line for each row, with the columns aligned.
Lines in_columns(const std::vector<Lines>& rows);

/// A formula as people write it, on as many lines as it needs. Nothing if it is too long to read.
Lines whole_formula(const std::string& formula);
/// The same, but what is too long is cut, with a remark.
Lines wrap_formula(const std::string& formula);

}  // namespace parapet::report
