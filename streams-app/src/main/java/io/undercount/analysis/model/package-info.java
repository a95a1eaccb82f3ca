/** Model scenarios: their data, their fits, and the rows and alerts that follow. */
@NullMarked
package io.undercount.analysis.model;

import org.jspecify.annotations.NullMarked;
