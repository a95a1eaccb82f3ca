/** This instance's copy of the results, which all queries are answered from. */
@NullMarked
package io.undercount.api.view;

import org.jspecify.annotations.NullMarked;
