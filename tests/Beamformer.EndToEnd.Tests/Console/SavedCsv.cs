using System.Globalization;
using System.Text;

namespace Beamformer.EndToEnd.Tests.Console;

/// <summary>What a plot's CSV button saved. An empty cell is NaN.</summary>
internal sealed record SavedCsv(string Header, double[][] Rows)
{
    public double[] this[string heading]
    {
        get
        {
            var column = Array.IndexOf(Header.Split(','), heading);
            Assert.True(column >= 0, $"{heading} is not in {Header}.");
            return [.. Rows.Select(row => row[column])];
        }
    }

    public static async Task<SavedCsv> Of(ConsolePage console, string plot) => Parse(await console.Download($"{plot} as CSV"));

    public static SavedCsv Parse(byte[] file)
    {
        var lines = Encoding.UTF8.GetString(file).TrimEnd('\n').Split('\n');
        return new SavedCsv(lines[0], [.. lines.Skip(1).Select(line => line.Split(',').Select(NumberIn).ToArray())]);
    }

    private static double NumberIn(string cell) => cell.Length == 0 ? double.NaN : double.Parse(cell, CultureInfo.InvariantCulture);
}
