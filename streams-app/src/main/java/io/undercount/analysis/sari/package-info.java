/** Weekly SARI reports in; weeks, estimates and their alerts out. */
@NullMarked
package io.undercount.analysis.sari;

import org.jspecify.annotations.NullMarked;
