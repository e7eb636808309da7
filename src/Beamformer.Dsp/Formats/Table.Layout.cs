namespace Beamformer.Dsp.Formats;

// Finding where a table starts, and tables that have no header.
internal sealed partial class Table
{
    private const int MaxHeaderLength = 4096;

    /// <summary>
    /// Refuses a text with far too many lines before it is split. <paramref name="maxRows"/> leaves out what is above the header.
    /// </summary>
    public static void RequireAtMost(string text, string source, int maxRows, string limit)
    {
        // Twice as many, since some programs leave a blank line after each row.
        Require.That(
            text.AsSpan().Count('\n') <= 2 * (maxRows + MaxLinesAboveHeader),
            source,
            $"it has more lines than the limit of {limit} allows; check that it is the right file."
        );
    }

    /// <summary>A line that would be the header if it had one more of the example's columns, and that column.</summary>
    public static (int Index, string Missing)? FindShortHeader(string text, Func<Heading[], bool> isHeader, string exampleHeader)
    {
        foreach (var missing in exampleHeader.Split([",", " or "], StringSplitOptions.None))
        {
            // The line's own headings must count for something: blank ones in their place must not do as well.
            var added = Heading.Parse(missing);
            if (
                FindHeader(text, headings =>
                    isHeader([.. headings, added]) && !isHeader([.. headings.Select(_ => new Heading("", "")), added])
                )
                is var (index, _, _)
            )
            {
                return (index, missing);
            }
        }

        return null;
    }

    /// <summary>The first line that holds only numbers, unless the line above it looks like its header.</summary>
    public static (int Index, char Separator, int Columns)? FindBareNumbers(string text)
    {
        var lines = TopLines(text);
        foreach (var (index, line) in lines.Index())
        {
            // "0,5" is one number, so commas part columns only where there are three or more.
            foreach (var (separator, fewest) in new[] { (';', 2), ('\t', 2), ('|', 2), (',', 3), (Blanks, 1) })
            {
                var cells = Filled(Split(line, separator));
                if (cells.Length >= fewest && cells.All(cell => NumberText.TryParse(cell.Replace(',', '.'), out _)))
                {
                    var above = lines.Take(index).LastOrDefault(other => other.Trim().Length > 0) ?? "";
                    return cells.Length > 1 && Filled(SplitHeader(above.TrimStart('#', '%', ' '), separator)).Length == cells.Length
                        ? null
                        : (index, separator, cells.Length);
                }
            }
        }

        return null;

        static string[] Filled(string[] cells) => cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)];
    }

    /// <summary>Reads the rows from a line that <see cref="FindBareNumbers"/> found, under these names.</summary>
    public static Table WithoutHeader(string text, string source, int firstIndex, char separator, params string[] names) =>
        new(source, text.Split('\n'), firstIndex - 1, separator, [.. names.Select(name => new Heading(name, ""))]);

    /// <summary>
    /// The lines among which a header may be. One too long to be a header is left empty, since splitting it would be slow.
    /// </summary>
    private static List<string> TopLines(string text)
    {
        var lines = new List<string>();
        foreach (var range in text.AsSpan().Split('\n'))
        {
            lines.Add(text.AsSpan(range).Length > MaxHeaderLength ? "" : text[range]);
            if (lines.Count == MaxLinesAboveHeader)
            {
                break;
            }
        }

        return lines;
    }
}
