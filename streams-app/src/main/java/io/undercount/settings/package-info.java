/** Settings: how they are declared, and how files, flags and the environment reach them. */
@NullMarked
package io.undercount.settings;

import org.jspecify.annotations.NullMarked;
