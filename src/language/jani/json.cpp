#include "language/jani/json.h"

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "language/limits.h"
#include "language/wording.h"

namespace parapet::language::jani {
namespace {

using Kind = Json::Kind;

/// Takes the events of nlohmann's parser, which, unlike its tree, has the text of each number.
class TreeBuilder {
 public:
  TreeBuilder(const std::shared_ptr<const Source>& source, const Monitor& monitor)
      : source_(source), monitor_(monitor) {}

  JsonTree take() { return std::move(tree_); }

  bool null() { return add(Kind::Null, ""); }
  bool boolean(bool value) { return add(Kind::Boolean, value ? "true" : "false"); }
  bool number_integer(std::int64_t value) { return add(Kind::Number, std::to_string(value)); }
  bool number_unsigned(std::uint64_t value) { return add(Kind::Number, std::to_string(value)); }
  bool number_float(double /*rounded*/, std::string text) {
    // The parser has put in the decimal point of the locale.
    const std::size_t point = text.find_first_not_of("0123456789eE+-");
    if (point != std::string::npos) text[point] = '.';
    return add(Kind::Number, std::move(text));
  }
  bool string(const std::string& text) { return add(Kind::String, text); }
  static bool binary(const nlohmann::json::binary_t& /*bytes*/) { return false; }
  bool start_object(std::size_t /*size*/) { return open(Kind::Object); }
  bool start_array(std::size_t /*size*/) { return open(Kind::Array); }
  bool key(const std::string& text) {
    key_ = text;
    return true;
  }
  bool end_array() {
    open_.pop_back();
    return true;
  }
  bool end_object() {
    std::vector<const Json*>& members = open_.back()->children;
    std::sort(members.begin(), members.end(), [](const Json* a, const Json* b) { return a->key < b->key; });
    const auto twice = std::adjacent_find(members.begin(), members.end(),
                                          [](const Json* a, const Json* b) { return a->key == b->key; });
    if (twice != members.end()) throw InputError("the key " + quote((*twice)->key) + " occurs twice", open_place());
    return end_array();
  }

  bool parse_error(std::size_t bytes_read, const std::string& /*token*/, const nlohmann::json::exception& error) const {
    const std::string_view text = source_->text;
    const auto at = static_cast<std::uint32_t>(std::min(bytes_read - 1, text.size()));
    std::string cause = "this is not valid JSON; look for a comma, quote or bracket that is missing or spare";
    if (at == text.size()) cause = "the JSON ends too early";
    if (at < text.size() && static_cast<unsigned char>(text[at]) >= 0xC0) cause = stray_character(text.substr(at));
    if (dynamic_cast<const nlohmann::json::out_of_range*>(&error) != nullptr)
      cause = "this number is beyond the limit of 1e308 in JANI";
    throw InputError(cause, {source_, at, at});
  }

 private:
  bool add(Kind kind, std::string text) {
    if (tree_.size() % 1024 == 0) monitor_.check();
    const bool in_object = !open_.empty() && open_.back()->kind == Kind::Object;
    const Json& json = tree_.emplace_back(Json{kind, in_object ? std::move(key_) : "", std::move(text), {}});
    if (!open_.empty() && json.key != "comment") open_.back()->children.push_back(&json);
    return true;
  }

  bool open(Kind kind) {
    if (open_.size() >= kMaxJsonDepth) throw too_deep(kMaxJsonDepth, Place(tree_.front(), source_).span());
    add(kind, "");
    open_.push_back(&tree_.back());
    return true;
  }

  Span open_place() const {
    std::string path;
    for (std::size_t i = 1; i < open_.size(); ++i) {
      const Json& parent = *open_[i - 1];
      path += "/" + (parent.kind == Kind::Object ? open_[i]->key : std::to_string(parent.children.size() - 1));
    }
    return Place(*open_.back(), source_, path).span();
  }

  const std::shared_ptr<const Source>& source_;
  const Monitor& monitor_;
  JsonTree tree_;
  std::vector<Json*> open_;
  std::string key_;
};

}  // namespace

const Json* Json::find(std::string_view name) const {
  if (kind != Kind::Object) return nullptr;
  const auto member = std::lower_bound(children.begin(), children.end(), name,
                                       [](const Json* child, std::string_view sought) { return child->key < sought; });
  return member != children.end() && (*member)->key == name ? *member : nullptr;
}

JsonTree parse_json(const std::shared_ptr<const Source>& source, const Monitor& monitor) {
  const auto leads_value = [](char c) { return c == ',' || c == '[' || c == '{'; };
  if (static_cast<std::size_t>(std::ranges::count_if(source->text, leads_value)) > kMaxJsonValues) {
    throw too_many(source->name + " has", kMaxJsonValues, "commas and opening brackets", {});
  }
  TreeBuilder builder(source, monitor);
  nlohmann::json::sax_parse(source->text, &builder);
  return builder.take();
}

Span Place::span() const {
  return {.source = source_, .json_path = std::make_shared<const std::string>(path_.empty() ? "/" : path_)};
}

const Json& Place::require(Kind kind) const {
  constexpr std::array<const char*, 6> kNames{"null", "true or false", "a number", "a string", "an array", "an object"};
  if (json_->kind != kind) {
    throw error(std::string("expected ") + kNames.at(static_cast<std::size_t>(kind)) + ", but found " +
                kNames.at(static_cast<std::size_t>(json_->kind)));
  }
  return *json_;
}

std::optional<Place> Place::find(std::string_view key) const {
  const Json* member = require(Kind::Object).find(key);
  if (member == nullptr || member->kind == Kind::Null) return std::nullopt;
  return Place(*member, source_, path_ + "/" + member->key);
}

Place Place::at(std::string_view key) const {
  std::optional<Place> member = find(key);
  if (!member) throw error("the key " + quote(key) + " is missing");
  return std::move(*member);
}

void Place::allow_keys(std::initializer_list<std::string_view> keys) const {
  for (const Json* member : require(Kind::Object).children) {
    if (member->key.starts_with("x-") || std::find(keys.begin(), keys.end(), member->key) != keys.end()) continue;
    throw error("the key " + quote(member->key) + " is not supported here" +
                suggestion(member->key, std::vector<std::string>(keys.begin(), keys.end())));
  }
}

std::vector<Place> Place::elements() const {
  std::vector<Place> places;
  places.reserve(json_->children.size());
  for (const Json* element : require(Kind::Array).children) {
    places.emplace_back(*element, source_, path_ + "/" + std::to_string(places.size()));
  }
  return places;
}

std::vector<Place> Place::list(std::string_view key) const {
  const std::optional<Place> member = find(key);
  return member ? member->elements() : std::vector<Place>();
}

const std::string& Place::string() const { return require(Kind::String).text; }

bool Place::flag(std::string_view key) const {
  const std::optional<Place> member = find(key);
  return member && member->require(Kind::Boolean).text == "true";
}

}  // namespace parapet::language::jani
