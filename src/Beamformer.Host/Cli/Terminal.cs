namespace Beamformer.Host.Cli;

/// <summary>Results go to <paramref name="Out"/>, and everything else to <paramref name="Error"/>.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error)
{
    public void Warn(IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            Error.WriteLine($"warning: {warning}");
        }
    }

    /// <summary>Writes in large pieces: the console flushes at every call, which makes a long table slow. NaN is an empty cell.</summary>
    public void WriteCsv(string header, IEnumerable<IEnumerable<double>> rows)
    {
        Out.Write(header + "\n");
        foreach (var block in rows.Chunk(1024))
        {
            Out.Write(
                string.Concat(
                    block.Select(row =>
                        string.Join(',', row.Select(value => double.IsNaN(value) ? "" : Dsp.Formats.NumberText.Format(value))) + "\n"
                    )
                )
            );
        }
    }

    public void WriteFields(params (string Label, string? Value)[] fields)
    {
        fields = Array.FindAll(fields, field => field.Value is not null);
        var width = fields.Max(field => field.Label.Length) + 2;
        foreach (var (label, value) in fields)
        {
            Out.WriteLine(label.PadRight(width) + value);
        }
    }
}
