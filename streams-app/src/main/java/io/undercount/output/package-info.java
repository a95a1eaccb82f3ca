/** Rows as people and programs read them: tables, CSV and JSON. */
@NullMarked
package io.undercount.output;

import org.jspecify.annotations.NullMarked;
