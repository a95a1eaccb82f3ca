/** The public contract: the catalogue of topics, epidemiological weeks and the rules that a report must meet. */
@NullMarked
package io.undercount.schemas;

import org.jspecify.annotations.NullMarked;
