package io.undercount.analysis.internal.hierarchy;

/** What the names of the contributions to a region start with. They are stored, and may not change. */
public final class ContributionNames {
    /** It is followed by the measure and the child, and holds a {@link ChildOutline}. */
    static final String CHILD_OUTLINE = "child-outline";

    /** It is followed by the measure, the child and the age group, and holds the head of its {@link ChildWeeks}. */
    static final String CHILD_HEAD = "child-head";

    /** The same for a block, whose number comes last. */
    static final String CHILD_BLOCK = "child-block";

    /** Up to format 2, all of those were one. It is followed by the measure and the child. */
    static final String WEEKLY_CHILD = "weekly-child";

    /** It is followed by the child, and holds its {@link ChildFeeds}. */
    static final String DAILY_CHILD = "child/";

    /** It is followed by the alias and the name of one of its chunks. */
    public static final String ALIAS = "alias/";

    /** It is followed by the feed, the measure if there is one, the name that a child gives its parent, and the child. */
    public static final String OTHER_NAME = "parent-name";

    private ContributionNames() {}
}
