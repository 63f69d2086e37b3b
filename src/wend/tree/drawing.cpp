#include <fmt/core.h>

#include <algorithm>

#include "wend/base/text.hpp"
#include "wend/tree/outline.hpp"

namespace wend::tree {
namespace {

// In pixels. The font is monospaced, so that widths can be known without measuring.
constexpr double kLetterPx = 7.3;
constexpr double kLinePx = 15;
constexpr double kPaddingPx = 7;
constexpr double kRowGapPx = 8;
constexpr double kColumnGapPx = 30;
constexpr double kMarginPx = 16;
constexpr int kWidestLine = 40;

constexpr std::string_view kSvgStyle =
    "text{font:12px 'DejaVu Sans Mono',Menlo,Consolas,monospace;fill:#4b5563}.type{font-weight:bold;fill:#111827}"
    ".name{font-style:italic;fill:#111827}path{fill:none;stroke:#9ca3af;stroke-width:1.3}"
    ".control rect{fill:#e0ecff;stroke:#5b8def}.decorator rect{fill:#f1e8ff;stroke:#9b72e0}"
    ".action rect{fill:#e2f6e8;stroke:#3fa564}.condition rect{fill:#fff4d6;stroke:#d9a514}";

std::string on_one_line(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char letter) { return letter < ' ' || letter == 0x7F; }, ' ');
  return text;
}

struct CardLine {
  std::string_view style;
  std::string text;
  int columns = 0;
};

/// Cut between characters if it is too wide. Those of three bytes or more are taken to be twice as wide, as Chinese is.
CardLine card_line(std::string_view style, const std::string& text) {
  CardLine line{style};
  for (const char letter : on_one_line(text)) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool begins_character = (byte & 0xC0) != 0x80;
    if (begins_character && line.columns >= kWidestLine) return {style, line.text + "…", line.columns + 1};
    if (begins_character) line.columns += byte >= 0xE0 ? 2 : 1;
    line.text += letter;
  }
  return line;
}

struct Card {
  std::vector<CardLine> lines;
  double x = 0, y = 0, width = 0, height = 0;
  double band = 0;  // The height that the card and all below it in the tree take.
  double children_band = 0;
  double next_child_y = 0;

  [[nodiscard]] double middle() const { return y + height / 2; }
};

Card make_card(const OutlineNode& node) {
  Card card{{card_line("type", node.type)}};
  if (!node.name.empty()) card.lines.push_back(card_line("name", node.name));
  for (const Attribute& port : node.attributes) card.lines.push_back(card_line("port", port.name + ": " + port.value));
  card.width = std::ranges::max_element(card.lines, {}, &CardLine::columns)->columns * kLetterPx + 2 * kPaddingPx;
  card.height = static_cast<double>(card.lines.size()) * kLinePx + 2 * kPaddingPx;
  return card;
}

/// Each card stands in the middle of a band, which its children share out among themselves.
std::vector<Card> lay_out(const Outline& nodes) {
  std::vector<Card> cards;
  for (const OutlineNode& node : nodes) cards.push_back(make_card(node));
  for (std::size_t i = nodes.size(); i-- > 0;) {
    cards[i].band = std::max(cards[i].height + kRowGapPx, cards[i].children_band);
    if (nodes[i].parent) cards[*nodes[i].parent].children_band += cards[i].band;
  }
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    Card& card = cards[i];
    Card* parent = nodes[i].parent ? &cards[*nodes[i].parent] : nullptr;
    const double top = parent ? parent->next_child_y : kMarginPx;
    if (parent) parent->next_child_y += card.band;
    card.x = parent ? parent->x + parent->width + kColumnGapPx : kMarginPx;
    card.y = top + (card.band - card.height) / 2;
    card.next_child_y = top + (card.band - card.children_band) / 2;
  }
  return cards;
}

std::string draw_card(const Card& card, Kind kind, std::size_t index) {
  std::string svg =
      fmt::format(R"(<g id="node-{}" class="{}"><rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" rx="{}"/>)",
                  index, to_string(kind), card.x, card.y, card.width, card.height, kind == Kind::kCondition ? 12 : 3);
  double baseline = card.y + kPaddingPx - 3.5;
  for (const CardLine& line : card.lines) {
    baseline += kLinePx;
    svg += fmt::format(R"(<text class="{}" x="{:.1f}" y="{:.1f}">{}</text>)", line.style, card.x + kPaddingPx, baseline,
                       escape_markup(line.text));
  }
  return svg + "</g>\n";
}

}  // namespace

std::string draw_text(const Outline& nodes) {
  std::vector<std::size_t> last_child(nodes.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (nodes[i].parent) last_child[*nodes[i].parent] = i;
  }
  std::vector<std::string> margins(nodes.size());  // What stands before each node's children.
  std::string text;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const OutlineNode& node = nodes[i];
    if (node.parent) {
      const bool last = last_child[*node.parent] == i;
      text += margins[*node.parent] + (last ? "└─ " : "├─ ");
      margins[i] = margins[*node.parent] + (last ? "   " : "│  ");
    }
    std::string line = node.name.empty() ? node.type : node.type + " \"" + node.name + "\"";
    for (const Attribute& port : node.attributes) line += "  " + port.name + "=" + port.value;
    text += on_one_line(line) + "\n";
  }
  return text;
}

std::string draw_svg(const Outline& nodes) {
  const std::vector<Card> cards = lay_out(nodes);
  std::string body;
  double right = 0;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const Card& card = cards[i];
    right = std::max(right, card.x + card.width);
    if (nodes[i].parent) {
      body += fmt::format(R"(<path d="M{:.1f} {:.1f}h{}V{:.1f}H{:.1f}"/>)", card.x - kColumnGapPx,
                          cards[*nodes[i].parent].middle(), kColumnGapPx / 2, card.middle(), card.x);
    }
    body += draw_card(card, nodes[i].kind, i);
  }
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" viewBox="0 0 {0:.0f} {1:.0f}">)"
      "\n<style>{2}</style>\n"
      R"(<rect width="100%" height="100%" fill="#fff"/>)"
      "\n{3}</svg>\n",
      right + kMarginPx, (cards.empty() ? 0 : cards.front().band) + 2 * kMarginPx, kSvgStyle, body);
}

}  // namespace wend::tree
