package io.undercount.connectors.layout;

import io.undercount.connectors.ReadOptions;

/**
 * A known table, described in the keys of {@link ReadOptions}.
 *
 * @deprecated {@link io.undercount.connectors.Summary#mapping} tells how a file was read
 */
@Deprecated
public record Layout(String name, ReadOptions mapping) {}
