/** Reasons and summaries as codes with arguments, and their sentences in each language. */
@NullMarked
package io.undercount.text.internal;

import org.jspecify.annotations.NullMarked;
