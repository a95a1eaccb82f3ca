/** Reads agencies' files into reports. One reader serves the command line and HTTP uploads. */
@NullMarked
package io.undercount.connectors;

import org.jspecify.annotations.NullMarked;
