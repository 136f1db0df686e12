// ANTLR's parser over our tokens.
#pragma once

#include <PrismParser.h>

#include <mutex>

#include "language/expression.h"
#include "language/prism/tokens.h"

namespace parapet::language {

/// A token stream over a list that is already complete.
class TokenFeed : public antlr4::TokenStream {
 public:
  explicit TokenFeed(const Tokens& tokens);

  antlr4::Token* LT(ssize_t offset) override;
  std::size_t LA(ssize_t offset) override;
  antlr4::Token* get(std::size_t index) const override { return &items_[index]; }
  void consume() override { ++position_; }
  std::size_t index() override { return position_; }
  void seek(std::size_t index) override { position_ = index; }
  std::size_t size() override { return items_.size(); }

  // The parser needs none of these, since errors are worded elsewhere.
  ssize_t mark() override { return 0; }
  void release(ssize_t /*marker*/) override {}
  antlr4::TokenSource* getTokenSource() const override { return nullptr; }
  std::string getSourceName() const override { return {}; }
  std::string getText() override { return {}; }
  std::string getText(const antlr4::misc::Interval& /*interval*/) override { return {}; }
  std::string getText(antlr4::RuleContext* /*context*/) override { return {}; }
  std::string getText(antlr4::Token* /*start*/, antlr4::Token* /*stop*/) override { return {}; }

 private:
  /// Knows its type and its index in the list, and nothing else.
  class Item final : public antlr4::Token {
   public:
    Item(std::uint32_t type, std::uint32_t index) : type_(type), index_(index) {}
    std::size_t getType() const override { return type_ == language::Token::kEnd ? antlr4::Token::EOF : type_; }
    std::size_t getTokenIndex() const override { return index_; }
    std::size_t getChannel() const override { return DEFAULT_CHANNEL; }
    std::size_t getLine() const override { return 0; }
    std::size_t getCharPositionInLine() const override { return 0; }
    std::size_t getStartIndex() const override { return 0; }
    std::size_t getStopIndex() const override { return 0; }
    antlr4::TokenSource* getTokenSource() const override { return nullptr; }
    antlr4::CharStream* getInputStream() const override { return nullptr; }
    std::string getText() const override { return {}; }
    std::string toString() const override { return {}; }

   private:
    std::uint32_t type_;
    std::uint32_t index_;
  };

  mutable std::vector<Item> items_;
  std::size_t position_ = 0;
};

/// Throws InputError at the first error, or where the text is nested too deeply. It builds no parse tree: what a rule
/// has read is in the labels of its context, which lives as long as the parser.
class Parser final : public grammar::PrismParser {
 public:
  Parser(const Tokens& tokens, TextKind kind, Monitor monitor);

  void enterRule(antlr4::ParserRuleContext* context, std::size_t state, std::size_t rule) override;

  std::string_view text(const antlr4::Token* token) const { return tokens_.word(token->getTokenIndex()); }
  Span span(const antlr4::Token* first, const antlr4::Token* last) const {
    return tokens_.span(first->getTokenIndex(), last->getTokenIndex());
  }
  Span span(const antlr4::Token* token) const { return span(token, token); }
  Span span(const antlr4::ParserRuleContext* context) const { return span(context->start, context->stop); }
  /// The literal that a NUMBER spells. Equal small ints share one, which has the place of the first.
  Expression number(std::size_t token) const;
  /// The query or filter that begins with this token.
  const antlr4::ParserRuleContext& operand_at(std::size_t token) const { return *operands_.at(token); }
  const Tokens& tokens() const { return tokens_; }
  const Monitor& monitor() const { return monitor_; }

 private:
  std::unique_lock<std::mutex> lock_;  ///< All parsers share ANTLR's cache of predictions.
  const Tokens& tokens_;
  TokenFeed feed_;
  Monitor monitor_;
  std::vector<const antlr4::tree::ParseTree*> open_rules_;
  std::unordered_map<std::size_t, const antlr4::ParserRuleContext*> operands_;
  std::size_t rules_entered_ = 0;
  mutable std::unordered_map<std::string_view, Expression> small_ints_;
};

}  // namespace parapet::language
