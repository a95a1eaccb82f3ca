/** The forms that tables are saved in: delimited text, workbooks, JSON and Avro. */
@NullMarked
package io.undercount.connectors.table;

import org.jspecify.annotations.NullMarked;
