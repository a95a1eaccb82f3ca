package io.undercount.epi.sari;

/**
 * A lasting change in a series' ordinary level, from one week on, as after a new case definition.
 *
 * @param factor the new level over the one before; NaN to learn it from the weeks that follow
 */
public record LevelChange(int week, double factor) {}
