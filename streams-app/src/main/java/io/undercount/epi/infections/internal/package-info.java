/** Infections from cases, deaths, surveys and wastewater together. */
@NullMarked
package io.undercount.epi.infections.internal;

import org.jspecify.annotations.NullMarked;
