/** The simulated epidemic of the demo, whose truth is known. */
@NullMarked
package io.undercount.demo;

import org.jspecify.annotations.NullMarked;
