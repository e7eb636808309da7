using Beamformer.Dsp.Formats;

namespace Beamformer.Host.Views;

internal static class Csv
{
    /// <summary>Writes in large pieces: the console flushes at every call, which makes a long table slow. NaN is an empty cell.</summary>
    public static void Write(TextWriter writer, string header, IEnumerable<IEnumerable<double>> rows)
    {
        writer.Write(header + "\n");
        foreach (var block in rows.Chunk(1024))
        {
            writer.Write(string.Concat(block.Select(LineOf)));
        }
    }

    private static string LineOf(IEnumerable<double> row) =>
        string.Join(',', row.Select(value => double.IsNaN(value) ? "" : NumberText.Format(value))) + "\n";
}
