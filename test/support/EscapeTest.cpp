#include "support/Escape.h"

#include <gtest/gtest.h>

namespace invgen {
namespace {

TEST(Escape, KeepsUtf8) { EXPECT_EQ(escapeUnprintable("x ≤ é 𝛌"), "x ≤ é 𝛌"); }

TEST(Escape, SpellsControlCharacters) {
  EXPECT_EQ(escapeUnprintable("a\x1b[0m\n\tb"), "a\\x1b[0m\\x0a b");
}

TEST(Escape, SpellsBytesThatAreNotUtf8) {
  EXPECT_EQ(escapeUnprintable("caf\xe9.c"), "caf\\xe9.c");
  EXPECT_EQ(escapeUnprintable("\xc0\xaf"), "\\xc0\\xaf");
  EXPECT_EQ(escapeUnprintable("\xed\xa0\x80"), "\\xed\\xa0\\x80");
  EXPECT_EQ(escapeUnprintable("\xe2\x89"), "\\xe2\\x89");
}

TEST(Escape, ReplacesXmlMarkup) {
  EXPECT_EQ(escapeXml("a<b && \"c\"\n\x01"), "a&lt;b &amp;&amp; &quot;c&quot;\n\\x01");
}

} // namespace
} // namespace invgen
