using System.CommandLine;
using System.Diagnostics;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware;
using Beamformer.Hardware.Banks;
using Beamformer.Hardware.Links;
using Beamformer.Host.Configuration;
using Beamformer.Host.Contracts;

namespace Beamformer.Host.Cli;

internal sealed class CheckCommand : Verb
{
    private const int TimedFrames = 15;

    // The firmware's payload less a LOAD's header, and how often an Uno's USB bridge passes on what it has heard.
    private const int UnoPieceBytes = 251;
    private static readonly TimeSpan UnoFlushPeriod = TimeSpan.FromMicroseconds(4096);

    private readonly Option<string> _config;
    private readonly Option<bool> _simulate;
    private readonly Option<string> _busLog;

    public CheckCommand()
        : base(
            "check",
            "Validate a configuration, print its wiring, and probe its links. Only the safe frame is sent.",
            "check --config hw-config/serial-92.json",
            "check --config hw-config/bench-12-spi.json --simulate --log-bus -"
        )
    {
        _config = Adding(ConfigOption());
        _simulate = Adding(SimulateOption());
        _busLog = Adding(BusLog.Option());
    }

    public override Task RunAsync(ParseResult parsed, Terminal terminal)
    {
        var setup = ArraySetup.Load(parsed.GetValue(_config));
        using var busLog = BusLog.Open(parsed.GetValue(_busLog), terminal);
        terminal.Out.WriteLine(
            $"{setup.Name}: {setup.Array.Count} elements, {setup.File.Band}. The configuration is valid.{(setup.Warnings.Count > 0 ? " But see the warnings." : "")}"
        );
        terminal.Out.WriteLine($"Shape: {ShapeOf(setup)}");
        foreach (var zone in setup.Array.KeepOut)
        {
            terminal.Out.WriteLine(ZoneText.Describe(zone));
        }

        foreach (var link in setup.Wiring.Links)
        {
            terminal.Out.WriteLine($"\n{Describe(link)}");
            foreach (var bank in link.Banks)
            {
                terminal.Out.WriteLine($"  {Describe(bank)}");
            }
        }

        WriteComputedRate(setup.Wiring, terminal.Out);
        terminal.Warn(setup.Warnings);

        using var hardware = ArrayHardware.Open(setup.Wiring, parsed.GetValue(_simulate), busLog is null ? null : busLog.Write);
        terminal.WriteFields([
            .. hardware.Status.Links.Select(link => ($"Link {link.Name}", (string?)StatusCommand.Describe(LinkResponse.Of(link)))),
        ]);
        var times = Enumerable
            .Range(0, TimedFrames)
            .Select(_ =>
            {
                var started = Stopwatch.GetTimestamp();
                hardware.GoSafe();
                return Stopwatch.GetElapsedTime(started);
            });
        var emulated = hardware.Status.Links.All(link => link.Simulated) ? ", which times only the emulator" : "";
        terminal.Out.WriteLine($"Measured with whole safe frames: {Rate(times.Order().ElementAt(TimedFrames / 2))}{emulated}");
        return Task.CompletedTask;
    }

    private static string ShapeOf(ArraySetup setup)
    {
        var section = setup.File.Array;
        var layout = setup.Array.Layout;
        string?[] facts =
        [
            section.PositionsFile is not null ? $"listed positions, facing {(layout.IsRadial ? "away from the origin" : "their own ways")}"
            : section.Rings is { } rings ? $"equiangular grid of {rings} rings"
            : $"geodesic grid with v = {section.Subdivisions}",
            section.AxisRatio is { } ratio and not 1 ? $"on a spheroid of axis ratio {ratio}" : null,
            section.MaxThetaDeg is { } maxThetaDeg ? $"up to θ = {maxThetaDeg}°" : null,
            layout.HasRolls ? "rolled" : null,
            $"{1000 * setup.Array.SpacingM:0.#} mm apart",
            section.Element.Polarization is { } polarization ? $"{JsonFormat.NameOf(polarization)} patches" : null,
        ];
        return string.Join(", ", facts.OfType<string>());
    }

    private static void WriteComputedRate(Wiring wiring, TextWriter output)
    {
        var wireTime = wiring.Links.Max(link => link.Cost.WireTime);
        var rate = wireTime == TimeSpan.Zero ? "no limit, as they are simulated" : Rate(wireTime);
        output.WriteLine($"\nFastest update rate that the wires allow: {rate}");
        var replies = wiring.Links.Max(link => link.Cost.ReplyCount(UnoPieceBytes, wiring.StagesFrames));
        if (replies > 0)
        {
            var onUno = TimeSpan.FromTicks(Math.Max(wireTime.Ticks, replies * UnoFlushPeriod.Ticks));
            output.WriteLine(
                "That assumes that controllers answer at once. The service measures their latency, and checks scans against it."
            );
            output.WriteLine(
                $"An Arduino Uno passes on a reply every {UnoFlushPeriod.TotalMilliseconds} ms "
                    + $"and a frame needs {replies} {(replies == 1 ? "reply" : "replies")}, so on one at most {Rate(onUno)}"
            );
        }
    }

    private static string Rate(TimeSpan frameTime) => $"{1 / frameTime.TotalSeconds:0} Hz ({frameTime.TotalMicroseconds:0} µs a frame)";

    private static string Describe(LinkWiring link) =>
        string.Join(
            ", ",
            new[]
            {
                $"Link {link.Name}: {link.Settings.Kind}",
                link.Settings.Resource,
                link.Settings.BusClockHz is { } clockHz ? $"clock {FrequencyText.Format(clockHz, 4)}" : null,
                link.Settings.RfEnablePin is { } pin ? $"RF enable on pin {pin}" : null,
                $"{link.WholeFrames().Max(frame => frame.ByteCount)} bus bytes a frame",
            }.OfType<string>()
        );

    private static string Describe(Bank bank) =>
        $"select {bank.Layout.Select}: {string.Join(" + ", bank.Layout.Parts.Select(part => part.Name))}, elements {NumberList.Format(bank.Layout.Elements)}"
        + (
            bank.Layout.Parts[0].ElementsPerSelect switch
            {
                null => ", chained from the host",
                1 => "",
                _ => ", from address 0",
            }
        )
        + (bank.Layout.Settings.ClockGated == true ? ", clock gated" : "")
        + Pin("latch", bank.Layout.Settings.LatchPin)
        + Pin("TX_LOAD", bank.Layout.Settings.TxLoadPin)
        + Pin("RX_LOAD", bank.Layout.Settings.RxLoadPin);

    private static string Pin(string job, int? pin) => pin is null ? "" : $", {job} on pin {pin}";
}
