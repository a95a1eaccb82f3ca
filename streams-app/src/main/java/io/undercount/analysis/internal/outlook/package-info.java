/** What a region passes on of its weekly series for its seasons and forecasts. */
@NullMarked
package io.undercount.analysis.internal.outlook;

import org.jspecify.annotations.NullMarked;
