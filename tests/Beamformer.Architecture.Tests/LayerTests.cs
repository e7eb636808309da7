namespace Beamformer.Architecture.Tests;

public class LayerTests
{
    private static readonly string[][] DspLayers =
    [
        ["."],
        ["Geometry", "Vectors", "Text"],
        ["Harmonics"],
        ["Elements"],
        ["Quantization", "Commands"],
        ["Steering", "Fitting", "Patterns"],
        ["Nulling"],
        ["Synthesis"],
        ["Calibration"],
        ["Formats"],
        ["Locating"],
    ];

    private static readonly string[][] HardwareLayers =
    [
        ["Settings", "Wire"],
        ["Parts", "Controller"],
        ["Banks"],
        ["Links"],
        ["Emulation"],
        ["."],
        ["Configuration", "Instruments"],
    ];

    [Fact]
    public void Each_folder_of_Dsp_uses_only_those_below_it() => Layers.AssertHold(SourceProject.Dsp, DspLayers);

    [Fact]
    public void Each_folder_of_Hardware_uses_only_those_below_it() => Layers.AssertHold(SourceProject.Hardware, HardwareLayers);

    [Fact]
    public void The_emulators_share_no_code_with_the_banks_or_links()
    {
        string[] drivers = ["Banks", "Controller", "Links"];
        Assert.DoesNotContain(SourceProject.Hardware.UsesBy("Emulation"), use => drivers.Any(use.IsDeclaredIn));
    }

    [Fact]
    public void The_real_sources_break_the_layers_in_reverse_order() =>
        Assert.Contains(Layers.Violations(SourceProject.Dsp, [.. DspLayers.Reverse()]), found =>
            found.StartsWith("Synthesis/Steerer.cs:", StringComparison.Ordinal)
            && found.Contains("Steering.WeightEngine", StringComparison.Ordinal)
        );
}
