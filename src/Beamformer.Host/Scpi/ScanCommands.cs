using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Control.Scans;
using Beamformer.Host.Refusals;

namespace Beamformer.Host.Scpi;

/// <summary>The settings describe the next scan, which is checked whole when it is started.</summary>
internal static class ScanCommands
{
    private const int MaxListedPresets = 1000;

    private static readonly Quantity DwellS = new("S", 20e-6, 86_400, 1e-3);

    private static readonly Choices<SweptAxis> Axes = new(
        ("THETa", SweptAxis.Theta),
        ("PHI", SweptAxis.Phi),
        ("AZIMuth", SweptAxis.Azimuth),
        ("ELEVation", SweptAxis.Elevation),
        ("FREQuency", SweptAxis.Frequency)
    );

    public static CommandTable AddScans(this CommandTable table)
    {
        table.Command("SCAN:SWEep", 4, SetSweep);
        table.Query("SCAN:SWEep", call =>
            call.Instrument.Preferences is var now && HasSteps(now.Scan)
                ? $"NONE,{Replies.List(null, null, null)}"
                : $"{Axes.Write(now.Axis)},{Replies.List(now.Range.From, now.Range.To, now.Range.Step)}"
        );
        table.Command("SCAN:PRESets", 1, MaxListedPresets, SetPresetsAsync);
        table.Command("SCAN:DEFine", 1, call =>
        {
            var defined = call[0].AsJson<ScanRequest>();
            return HasSteps(defined)
                ? Change(call, _ => defined)
                : throw new ScpiException(ScpiError.IllegalParameterValue, "give one of steps, sweep, hops, search and track.");
        });
        table.Number(
            "SCAN:DWELl",
            _ => DwellS,
            call => ScanOf(call).DwellUs / 1e6 ?? DwellS.Default,
            (call, seconds) => Change(call, scan => scan with { DwellUs = Math.Round(seconds * 1e6, 3) })
        );
        table.Number(
            "SCAN:REPeat",
            _ => Quantity.Count(0, int.MaxValue, 1),
            call => ScanOf(call).Repeat,
            (call, passes) => Change(call, scan => scan with { Repeat = (int)passes })
        );
        table.Switch("SCAN:STORed", call => ScanOf(call).Stored, (call, on) => Change(call, scan => scan with { Stored = on }));
        table.Switch("SCAN:TRIGger", call => ScanOf(call).Trigger, (call, on) => Change(call, scan => scan with { Trigger = on }));
        table.Choice(
            "SCAN:BLOCked",
            new Choices<WhenBlocked>(("REFuse", WhenBlocked.Refuse), ("BLANk", WhenBlocked.Blank), ("DROPnull", WhenBlocked.DropNull)),
            call => ScanOf(call).WhenBlocked,
            (call, choice) => Change(call, scan => scan with { WhenBlocked = choice })
        );

        table.Switch("SCAN[:STATe]", call => call.Snapshot.IsScanning, (call, on) => on ? StartAsync(call) : StopAsync(call));
        table.Command("INITiate[:IMMediate]", 0, InitiateAsync);
        table.Command("*TRG", 0, TriggerAsync);
        table.Command("TRIGger[:SEQuence][:IMMediate]", 0, TriggerAsync);
        table.Choice(
            "TRIGger[:SEQuence]:SOURce",
            new Choices<bool>(("IMMediate", false), ("BUS", true)),
            call => call.Instrument.Preferences.StartsOnTrigger,
            (call, isBus) => call.Instrument.Prefer(now => now with { StartsOnTrigger = isBus })
        );
        table.Command("ABORt", 0, StopAsync);
        table.Query("SCAN:PROGress", call =>
        {
            var report = call.Snapshot.ScanReport;
            return Replies.List(report.StepsDone, report.LateSteps, report.LatenessP99Us / 1e6);
        });
        table.Query("SCAN:BLOCked:COUNt", call =>
        {
            var report = call.Snapshot.ScanReport;
            return Replies.List(report.BlankedSteps ?? 0, report.DroppedNullSteps ?? 0);
        });
        table.Query("SCAN:PJUMp", call => Replies.List(call.Snapshot.ScanReport.PhaseJumpMaxDeg));
        return table;
    }

    private static ScanRequest ScanOf(Call call) => call.Instrument.Preferences.Scan;

    private static Task Change(Call call, Func<ScanRequest, ScanRequest> change) =>
        call.Instrument.Prefer(now => now with { Scan = change(now.Scan) });

    private static bool HasSteps(ScanRequest scan) => scan is not { Steps: null, Sweep: null, Hops: null, Search: null, Track: null };

    private static ScanRequest TimingOf(ScanRequest scan) =>
        new()
        {
            DwellUs = scan.DwellUs,
            Repeat = scan.Repeat,
            Stored = scan.Stored,
            Trigger = scan.Trigger,
            WhenBlocked = scan.WhenBlocked,
        };

    private static Task SetSweep(Call call)
    {
        var axis = Axes.Read(call[0]);
        var ends = axis switch
        {
            SweptAxis.Frequency => call.Instrument.Frequency,
            SweptAxis.Theta => Quantity.Theta,
            SweptAxis.Elevation => Quantity.Elevation,
            _ => Quantity.Turn,
        };
        var range = new SweepRange(
            ends.Read(call[1]),
            ends.Read(call[2]),
            new Quantity(ends.Unit, -2 * ends.Max, 2 * ends.Max).Read(call[3])
        );
        _ = SweepAxis.Of(range, "sweep");
        return call.Instrument.Prefer(now => now with { Axis = axis, Range = range, Scan = TimingOf(now.Scan) });
    }

    private static async Task SetPresetsAsync(Call call)
    {
        List<BeamCommand> steps = [];
        foreach (var name in call.Parameters)
        {
            steps.Add(await call.Instrument.Presets.GetAsync(name.AsText()));
        }

        await Change(call, scan => TimingOf(scan) with { Steps = steps });
    }

    private static Task<ScanReport> StopAsync(Call call)
    {
        call.Instrument.Disarm();
        return call.Instrument.Scans.StopAsync(call.Caller);
    }

    private static Task InitiateAsync(Call call)
    {
        if (!call.Instrument.Preferences.StartsOnTrigger)
        {
            return StartAsync(call);
        }

        RequireMayStart(call);
        call.Instrument.Arm(call.Caller);
        return Task.CompletedTask;
    }

    private static Task TriggerAsync(Call call) =>
        call.Instrument.Disarm() ? StartAsync(call) : call.Instrument.Scans.TriggerAsync(call.Caller);

    private static Task<ScanReport> StartAsync(Call call)
    {
        RequireMayStart(call);
        call.Instrument.Disarm();
        return call.Instrument.Scans.StartAsync(call.Caller, Request(call));
    }

    private static void RequireMayStart(Call call)
    {
        if (call.Client.HasRefusal)
        {
            throw new ScpiException(
                ScpiError.SettingsConflict,
                "no scan was started, since an earlier command of this message was refused."
            );
        }

        if (!call.Snapshot.IsOn)
        {
            throw new ConflictException("The output is off, and a scan would key the array. Send OUTPut ON first.");
        }
    }

    private static ScanRequest Request(Call call)
    {
        var (now, command, mounting) = (call.Instrument.Preferences, call.Command, call.Setup.Array.Mounting);

        // The angle that is not swept is held in the same terms as the one that is.
        var pointing = Pointing.Of(command.Beams[0]);
        pointing = now.Axis switch
        {
            SweptAxis.Frequency => pointing,
            SweptAxis.Theta or SweptAxis.Phi => pointing.AsAngles(mounting),
            _ => pointing.AsCompass(mounting),
        };
        SweepRange? Along(SweptAxis axis) => axis == now.Axis ? now.Range : null;

        return HasSteps(now.Scan)
            ? now.Scan
            : now.Scan with
            {
                Sweep = new SweepRequest
                {
                    Command = command with { Beams = command.Beams.Changing(0, pointing.Turning) },
                    ThetaDeg = Along(SweptAxis.Theta),
                    PhiDeg = Along(SweptAxis.Phi),
                    AzimuthDeg = Along(SweptAxis.Azimuth),
                    ElevationDeg = Along(SweptAxis.Elevation),
                    FrequencyHz = Along(SweptAxis.Frequency),
                },
            };
    }
}
