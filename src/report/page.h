// The pieces of an HTML page. Each function that takes text escapes it.
#pragma once

#include <string>
#include <vector>

#include "report/table.h"

namespace parapet::report {

std::string tag(const std::string& name, const std::string& text);
/// A long text opens on a click.
std::string folded(const std::string& text);
/// A term of a `dl` with its descriptions. Empty if there are none.
std::string definition(const std::string& term, const std::vector<std::string>& texts);
/// Empty if `markup` is.
std::string page_section(const std::string& heading, const std::string& markup);
/// The cells are markup.
std::string grid(const std::vector<std::string>& header, const std::vector<std::vector<std::string>>& rows);
/// The table of --csv, without the columns that are empty or only repeat the question.
std::string data_table(const Table& table);
/// A text file with its line numbers.
std::string listing(const std::string& text);
/// A document that loads nothing and runs no script.
std::string whole_page(const std::string& title, const std::string& body);

}  // namespace parapet::report
