/** Which jobs a change makes due, their checkpoints, and the one runner of the service, analyze and as_of. */
@NullMarked
package io.undercount.analysis.internal.engine;

import org.jspecify.annotations.NullMarked;
