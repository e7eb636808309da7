using Beamformer.Host.Views;

namespace Beamformer.Host.Cli;

/// <summary>Results go to <paramref name="Out"/>, and everything else to <paramref name="Error"/>.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error)
{
    /// <summary>Where answers come from. Null for the console, which is not touched until one is needed.</summary>
    public TextReader? In { get; init; }

    public void Warn(IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            Error.WriteLine($"warning: {warning}");
        }
    }

    /// <inheritdoc cref="Csv.Write"/>
    public void WriteCsv(string header, IEnumerable<IEnumerable<double>> rows) => Csv.Write(Out, header, rows);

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
