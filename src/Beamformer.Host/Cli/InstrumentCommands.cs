using System.CommandLine;
using Beamformer.Dsp.Formats;
using Beamformer.Host.Contracts;
using Beamformer.Host.Measuring;
using static System.FormattableString;

namespace Beamformer.Host.Cli;

internal static class InstrumentCommands
{
    public static Command Create() => new("instrument", "Try an analyser, a power meter or a positioner.") { new Try(), new ListNamed() };

    private sealed class Try : ClientVerb
    {
        private readonly InstrumentOptions _instruments;
        private readonly Option<string> _frequency;
        private readonly Option<string> _readings;
        private readonly Option<bool> _json;

        public Try()
            : base(
                "try",
                "Say what answers at an address, and take a few readings for their noise and rate. Nothing is keyed or moved.",
                "instrument try --vna pna://10.0.0.5 --frequency 2GHz",
                "instrument try --positioner \"rotctld://10.0.0.6?mount=azimuth\""
            )
        {
            _instruments = new InstrumentOptions(this);
            _frequency = Adding(Text("--frequency", "F", "By default the middle of the array's band."));
            _readings = Adding(Text("--readings", "N", "By default 10."));
            _json = Adding(JsonOption());
        }

        protected override async Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
        {
            var request = _instruments.Trial(parsed);
            request = request with
            {
                FrequencyHz = parsed.GetValue(_frequency) is { } text ? FrequencyText.Parse(text, _frequency.Name) : null,
                Readings = Whole(parsed, _readings, 2, InstrumentTrial.MaxReadings) ?? request.Readings,
            };
            var report = await client.SendAsync<TrialReport>(HttpMethod.Post, "instruments/try", request);
            terminal.Warn(report.Warnings);
            if (parsed.GetValue(_json))
            {
                await terminal.Out.WriteLineAsync(JsonFormat.Write(report));
            }
            else
            {
                terminal.WriteFields([.. FieldsOf(report.Instrument), .. FieldsOf(report.Positioner)]);
            }
        }

        private static (string, string?)[] FieldsOf(ReceiverTrial? trial)
        {
            if (trial is null)
            {
                return [];
            }

            var unit = trial.MeasuresPhase ? "dB" : "dBm";
            return
            [
                ("Found", trial.Identity),
                ("Measures", $"{(trial.MeasuresPhase ? "level and phase" : "power only")}, at {FrequencyText.Format(trial.FrequencyHz)}"),
                ("Level", Invariant($"{trial.LevelDb:0.0} {unit}")),
                ("Noise", trial.NoiseDb is { } noiseDb ? Invariant($"{noiseDb:0.0} {unit} RMS") : "none seen"),
                ("Rate", Invariant($"{trial.ReadingsPerSecond:0.#} readings a second, over {trial.Readings}")),
            ];
        }

        private static (string, string?)[] FieldsOf(PositionerTrial? trial) =>
            trial is null
                ? []
                :
                [
                    ("Positioner", Invariant($"at azimuth {trial.AzimuthDeg:0.##}°, elevation {trial.ElevationDeg:0.##}°")),
                    ("Limits", $"{trial.Limits}"),
                    ("Probe", Invariant($"at θ {trial.ProbeThetaDeg:0.##}°, φ {trial.ProbePhiDeg:0.##}° as the array sees it")),
                ];
    }

    private sealed class ListNamed() : ClientVerb("list", "List the instruments that the service knows by name.", "instrument list")
    {
        protected override async Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
        {
            var named = (await client.SendAsync<NamedInstrumentList>(HttpMethod.Get, "instruments")).Instruments;
            if (named.Count == 0)
            {
                await terminal.Out.WriteLineAsync(
                    "None is named. Use \"instruments\" in the configuration, or serve --instrument NAME=URL."
                );
                return;
            }

            terminal.WriteFields([.. named.Select(instrument => (instrument.Name, (string?)instrument.Url))]);
        }
    }
}
