/** Scenarios that are kept fitted. */
@NullMarked
package io.undercount.analysis.internal.methods.model;

import org.jspecify.annotations.NullMarked;
