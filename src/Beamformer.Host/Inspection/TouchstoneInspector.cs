using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Formats;
using Beamformer.Host.Plots;

namespace Beamformer.Host.Inspection;

internal sealed class TouchstoneInspector : IInspector
{
    private const int MaxListedPorts = 8;

    public string Kind => "a Touchstone file";

    public bool Recognises(InspectedFile file) => Touchstone.Recognises(file.Text, file.Path);

    public Findings Inspect(InspectedFile file)
    {
        var touchstone = Touchstone.Parse(file.Text, file.Path);
        var network = touchstone.Parameters;
        string[] ohms =
        [
            .. touchstone.ReferenceOhms.Select(z => z.Imaginary == 0 ? $"{z.Real:G5}" : $"{z.Real:G5}{z.Imaginary:+0.###;-0.###}j"),
        ];
        return new Findings(
            [
                ("Format", touchstone.Format),
                ("Ports", $"{network.Ports}"),
                ("Frequencies", Wording.Frequencies(network.FrequenciesHz)),
                (
                    "Reference",
                    (
                        ohms.Distinct().Count() == 1
                            ? ohms[0]
                            : string.Join(", ", ohms.Take(MaxListedPorts)) + (ohms.Length > MaxListedPorts ? "…" : "")
                    ) + " Ω"
                ),
            ],
            touchstone.Warnings,
            "frequencyHz,row,column,re,im",
            Rows(network),
            () => FilePlots.Network(network, Path.GetFileName(file.Path))
        );
    }

    private static IEnumerable<double[]> Rows(SParameters network) =>
        from frequencyHz in network.FrequenciesHz
        let matrix = network.At(frequencyHz)
        from row in Enumerable.Range(0, network.Ports)
        from column in Enumerable.Range(0, network.Ports)
        select new[] { frequencyHz, row + 1, column + 1, matrix[row, column].Real, matrix[row, column].Imaginary };
}
