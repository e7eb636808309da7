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
        ["Nulling", "Zones"],
        ["Synthesis"],
        ["Calibration", "Design"],
        ["Formats"],
        ["Locating", "Modes"],
    ];

    private static readonly string[][] HardwareLayers =
    [
        ["Settings", "Wire"],
        ["Parts", "Controller"],
        ["Banks"],
        ["Links"],
        ["Emulation"],
        ["."],
        ["Instruments"],
        ["Configuration"],
    ];

    private static readonly string[] Doors = ["Http", "Scpi", "Rotctld"];

    private static readonly string[][] HostCore =
    [
        ["Refusals", "Configuration"],
        ["Storage"],
        ["Control"],
        ["Views"],
        ["Measuring"],
        ["Operations"],
    ];

    private static readonly string[][] HostLayers =
    [
        .. HostCore,
        ["Contracts", "Sockets", "Plots", "Benchmarks"],
        [.. Doors, "Inspection"],
        ["Serving"],
        ["Cli"],
        ["."],
    ];

    [Fact]
    public void Each_folder_of_the_Host_uses_only_those_below_it() => Layers.AssertHold(SourceProject.Host, HostLayers);

    [Fact]
    public void The_core_knows_neither_the_web_server_nor_the_command_line()
    {
        var uses = SourceProject.Host.UsesBy([.. HostCore.SelectMany(layer => layer)]);
        Assert.DoesNotContain(uses, use => use.Type.StartsWith("Microsoft.AspNetCore", StringComparison.Ordinal));
        Assert.DoesNotContain(uses, use => use.Type.StartsWith("System.CommandLine", StringComparison.Ordinal));
    }

    [Fact]
    public void The_front_doors_reach_the_array_and_its_state_only_through_operations()
    {
        string[] behindOperations =
        [
            "ArrayController",
            "ArrayLatch",
            "ArrayHardware",
            "LiveSetup",
            "Journal",
            "UnitState",
            "UnitFolder",
            "PresetStore",
            "ElementStore",
            "CalibrationStore",
            "ReadingsStore",
        ];
        bool IsBehind(TypeUse use) => behindOperations.Contains(use.Type.Split('.')[^1]);

        Assert.Contains(SourceProject.Host.UsesBy("Operations"), IsBehind);
        Assert.DoesNotContain(SourceProject.Host.UsesBy([.. Doors, "Sockets"]), IsBehind);
    }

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
