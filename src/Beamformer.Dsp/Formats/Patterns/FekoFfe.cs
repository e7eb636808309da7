using System.Numerics;
using System.Text.RegularExpressions;

namespace Beamformer.Dsp.Formats.Patterns;

/// <summary>FEKO's .ffe: blocks of "#Key: value" lines, a line of quoted column names, and rows.</summary>
internal sealed partial class FekoFfe(TextLines lines, PatternRows rows)
{
    private static readonly string[] Wanted = ["theta", "phi", "re(etheta)", "im(etheta)", "re(ephi)", "im(ephi)"];

    private int[]? _columns;
    private int _width;
    private int _filled;
    private double? _frequencyHz;
    private double? _thetas;
    private double? _phis;

    public static bool Recognises(string text) => Banner().IsMatch(PatternRows.Top(text));

    public static PatternRows Read(string text, string source) =>
        new FekoFfe(new TextLines(text, source), new PatternRows(source, "FEKO .ffe")).Read();

    private PatternRows Read()
    {
        while (lines.MoveNext())
        {
            if (lines.Current[0] == '#')
            {
                if (_filled > 0)
                {
                    EndBlock();
                }

                ReadHeader(lines.Current.TrimStart('#').Trim().ToString().ToLowerInvariant());
            }
            else if (!lines.Current.StartsWith("**"))
            {
                ReadRow(lines.Numbers(lines.Current));
            }
        }

        EndBlock();
        return rows;
    }

    private void EndBlock()
    {
        if (_thetas is { } thetas && _phis is { } phis)
        {
            PatternRows.RequireWhole(lines, _filled, PatternRows.GridSize(lines, thetas, phis));
        }

        (_columns, _filled, _frequencyHz, _thetas, _phis) = (null, 0, null, null, null);
    }

    private void ReadRow(List<double> numbers)
    {
        if (_columns is not { } at || numbers.Count != _width)
        {
            throw lines.Refusal(
                _columns is null
                    ? "no line of quoted column names comes before this row; export the file again."
                    : $"the row has {numbers.Count} numbers under {_width} headings; the file is cut short or damaged."
            );
        }

        rows.Add(
            _frequencyHz,
            new PatternPoint(
                lines.Number,
                numbers[at[0]],
                numbers[at[1]],
                new Complex(numbers[at[2]], numbers[at[3]]),
                new Complex(numbers[at[4]], numbers[at[5]])
            )
        );
        _filled++;
    }

    private void ReadHeader(string header)
    {
        if (header.StartsWith('"'))
        {
            string[] names = [.. header.Split('"', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)];
            if (_columns is null)
            {
                (_columns, _width) = ([.. Wanted.Select(name => Array.IndexOf(names, name))], names.Length);
                Require.That(
                    !_columns.Contains(-1),
                    lines.Place,
                    "the columns must include Theta, Phi, and Re and Im of Etheta and Ephi; export the complex far field."
                );
            }

            return;
        }

        var parts = header.Split(':', 2, StringSplitOptions.TrimEntries);
        var value = parts[^1];
        switch (parts[0])
        {
            case "file type" when !value.StartsWith("far", StringComparison.Ordinal):
                throw lines.Refusal("the file holds no far field; export the far-field request as .ffe.");
            case "coordinate system" when value != "spherical":
                throw lines.Refusal("the grid is not in θ and φ; request the far field in spherical coordinates.");
            case "result type" when value.Contains("rcs"):
                throw lines.Refusal(
                    "this is a radar cross-section, not what an antenna radiates; drive a port, and export gain or directivity."
                );
            case "origin" when lines.Numbers(value, "(), \t").Any(coordinate => coordinate != 0):
                rows.Warnings.Add("the far field has an origin of its own, which is not applied. The phase is taken about that point.");
                break;
            case "frequency":
                _frequencyHz = lines.Single(value);
                break;
            case "no. of theta samples":
                _thetas = lines.Single(value);
                PatternRows.GridSize(lines, _thetas.Value, _phis ?? 1);
                break;
            case "no. of phi samples":
                _phis = lines.Single(value);
                PatternRows.GridSize(lines, _thetas ?? 1, _phis.Value);
                break;
        }
    }

    [GeneratedRegex(
        @"^[ \t]*(##\s?File Type:|#\s?No\. of \w+ Samples:)",
        RegexOptions.IgnoreCase | RegexOptions.Multiline | RegexOptions.CultureInvariant
    )]
    private static partial Regex Banner();
}
