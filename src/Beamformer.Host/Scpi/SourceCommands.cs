using System.Text.Json;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Scpi;

/// <summary>The output, and the settings that belong to the whole command.</summary>
internal static class SourceCommands
{
    public const string Output = "OUTPut[:STATe]";

    private static readonly JsonSerializerOptions OneLine = new(JsonFormat.Options) { WriteIndented = false };

    public static CommandTable AddSource(this CommandTable table)
    {
        table.Switch(Output, call => call.Snapshot.IsOn, SwitchAsync);
        foreach (var header in new[] { "[SOURce:]FREQuency[:CW]", "[SOURce:]FREQuency:FIXed" })
        {
            table.Number(
                header,
                call => call.Instrument.Frequency,
                call => call.Command.FrequencyHz,
                (call, hz) => call.ChangeAsync(command => command with { FrequencyHz = hz })
            );
        }

        table.Number(
            "[SOURce:]BANDwidth",
            Bandwidth,
            call => call.Command.BandwidthHz ?? 0,
            (call, hz) => call.ChangeAsync(command => command with { BandwidthHz = hz > 0 ? hz : null })
        );
        table.Choice(
            "[SOURce:]COMPensation",
            new Choices<Compensation>(("EXACt", Compensation.Exact), ("ASYMptotic", Compensation.Asymptotic), ("NONE", Compensation.None)),
            call => call.Command.Compensation,
            (call, chosen) => call.ChangeAsync(command => command with { Compensation = chosen })
        );
        table.Choice(
            "[SOURce:]POLarization",
            new Choices<Polarization?>(
                ("THETa", Polarization.Theta),
                ("PHI", Polarization.Phi),
                ("RHCP", Polarization.Rhcp),
                ("LHCP", Polarization.Lhcp),
                ("X", Polarization.X),
                ("Y", Polarization.Y),
                ("AUTO", null)
            ),
            call => PolarizationChoice.Resolve(call.Setup.Array, call.Command).Polarization ?? Polarization.Theta,
            (call, chosen) => call.ChangeAsync(command => command with { Polarization = chosen })
        );
        table.Choice(
            "[SOURce:]PATH",
            new Choices<SignalPath>(("TRANsmit", SignalPath.Transmit), ("RECeive", SignalPath.Receive)),
            call => call.Command.Path,
            (call, chosen) => call.ChangeAsync(command => command with { Path = chosen })
        );

        table.Switch(
            "[SOURce:]HOLD[:STATe]",
            call => call.Command.HoldLevel is not null,
            (call, on) => call.ChangeAsync(command => command with { HoldLevel = on ? command.HoldLevel ?? call.Setup.File.Band : null })
        );
        table.Command("[SOURce:]HOLD:RANGe", 2, call =>
            call.ChangeAsync(command =>
                command with
                {
                    HoldLevel = new FrequencyBand(call.Instrument.Frequency.Read(call[0]), call.Instrument.Frequency.Read(call[1])),
                }
            )
        );
        table.Query("[SOURce:]HOLD:RANGe", call =>
            call.Command.HoldLevel is { } held ? Replies.List(held.MinHz, held.MaxHz) : Replies.List(null, null)
        );

        table.Command("[SOURce:]COMMand", 1, call => call.ChangeAsync(_ => call[0].AsJson<BeamCommand>()));
        table.Query("[SOURce:]COMMand", call => Replies.Quoted(JsonSerializer.Serialize(call.Command, OneLine)));
        return table;
    }

    public static Quantity Bandwidth(Call call) => new("HZ", 0, call.Command.FrequencyHz);

    private static Task SwitchAsync(Call call, bool on)
    {
        if (!on)
        {
            return call.Instrument.TurnOffAsync(call.Caller);
        }

        if (!call.Client.HasRefusal)
        {
            return call.Instrument.TurnOnAsync(call.Caller);
        }

        return call.Snapshot.IsOn
            ? Task.CompletedTask
            : throw new ScpiException(
                ScpiError.SettingsConflict,
                "the output stays off, since an earlier command of this message was refused."
            );
    }
}
