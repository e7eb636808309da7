using System.Globalization;

namespace Beamformer.Dsp.Formats;

/// <summary>Lists of whole numbers, written like "0-15,40,42".</summary>
internal static class NumberList
{
    private const int MaxRunsShown = 12;

    /// <summary>The numbers in the order written. A range may run downwards.</summary>
    public static int[] Parse(string text, int max, string place)
    {
        var numbers = new List<int>();
        foreach (var item in text.Split(','))
        {
            var ends = item.Split('-', '–');
            Require.That(ends.Length <= 2, place, NotAList(text));
            int first = Number(ends[0]),
                last = Number(ends[^1]),
                step = last < first ? -1 : 1;
            numbers.AddRange(Enumerable.Range(0, Math.Abs(last - first) + 1).Select(i => first + (i * step)));
            if (numbers.Count > max + 1)
            {
                break; // One is sure to be repeated, which the caller reports.
            }
        }

        return [.. numbers];

        int Number(string digits) =>
            int.TryParse(digits.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out var number)
                ? Require.InRange(number, 0, max, place)
                : throw new InvalidInputException(place, NotAList(text));
    }

    /// <summary>Joins rising runs into ranges, and cuts a long list short.</summary>
    public static string Format(IEnumerable<int> numbers)
    {
        var runs = new List<(int First, int Last)>();
        foreach (var number in numbers)
        {
            if (runs.Count > 0 && runs[^1].Last == number - 1)
            {
                runs[^1] = (runs[^1].First, number);
            }
            else
            {
                runs.Add((number, number));
            }
        }

        var shown = runs.Take(MaxRunsShown).Select(run => run.First == run.Last ? $"{run.First}" : $"{run.First}-{run.Last}");
        return string.Join(",", shown) + (runs.Count > MaxRunsShown ? ",…" : "");
    }

    private static string NotAList(string text) => $"{Spelling.Quoted(text)} is not a list of numbers; write it like \"0-15,40,42\".";
}
