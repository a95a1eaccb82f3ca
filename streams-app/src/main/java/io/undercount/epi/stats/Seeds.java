package io.undercount.epi.stats;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;

/** Random numbers that depend only on what they are for, so that every run and every instance draws the same. */
public final class Seeds {
    private Seeds() {}

    public static UniformRandomProvider random(String identity) {
        return RandomSource.SPLIT_MIX_64.create((long) identity.hashCode());
    }
}
