namespace Beamformer.Dsp.Formats;

/// <summary>Words for messages about names that were mistyped.</summary>
internal static class Spelling
{
    private const int MaxQuotedLength = 60;

    /// <summary>A user's text, safe to show on one line.</summary>
    public static string Quoted(string text) =>
        $"\"{string.Concat(text.Take(MaxQuotedLength).Select(c => char.IsControl(c) ? '?' : c))}{(text.Length > MaxQuotedLength ? "…" : "")}\"";

    /// <summary>Suggests the nearest known name, or lists them all when none is near.</summary>
    public static string Suggest(string given, IEnumerable<string> known)
    {
        string[] names = [.. known];
        return Nearest(given, names) is { } nearest ? $"did you mean \"{nearest}\"?" : $"use one of: {string.Join(", ", names)}.";
    }

    /// <summary>The known name that this is most likely a slip for, or null when none is near.</summary>
    public static string? Nearest(string given, IEnumerable<string> names)
    {
        var typed = given[..Math.Min(given.Length, MaxQuotedLength)].ToUpperInvariant();
        return names
            .Select(name => (Name: name, Distance: Distance(typed, name.ToUpperInvariant())))
            .Where(entry => entry.Distance <= Math.Max(1, Math.Min(typed.Length, entry.Name.Length) / 3.0))
            .OrderBy(entry => entry.Distance)
            .FirstOrDefault()
            .Name;
    }

    /// <summary>Edits from one to the other, where a swap is one edit, and so is leaving off a unit ("theta" for "thetaDeg").</summary>
    private static int Distance(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                edits[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1, edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        var isPrefix =
            Math.Min(a.Length, b.Length) >= 3 && (b.StartsWith(a, StringComparison.Ordinal) || a.StartsWith(b, StringComparison.Ordinal));
        return Math.Min(edits[a.Length, b.Length], isPrefix ? 1 : int.MaxValue);
    }
}
