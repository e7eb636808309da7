using System.CommandLine;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Host.Configuration;
using Beamformer.Host.Contracts;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Cli.Calibrate;

internal static class CalibrateCommands
{
    public static Command Create() =>
        new("calibrate", "Measure the running service's channels, find their faults, and manage calibrations.")
        {
            new MeasureCommand(),
            SolveCommand.Solve(),
            new SurveyCommand(),
            new NullCommand(),
            SolveCommand.Import(),
            new ExportCommand(),
            new Positions(),
            new ListCalibrations(),
            new Show(),
            new Use(),
            new MeasurePatternCommand(),
        };

    private sealed class Positions : ClientVerb
    {
        private readonly Option<string> _count;
        private readonly Option<string> _positioner;

        public Positions()
            : base(
                "positions",
                "Suggest probe positions that together see every element, within a positioner's reach if one is given.",
                "calibrate positions"
            )
        {
            _count = Adding(Text("--count", "N", "By default 4."));
            _positioner = Adding(InstrumentOptions.PositionerOption());
        }

        protected override async Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
        {
            var within = parsed.GetValue(_positioner) is { } positioner ? $"&positioner={Uri.EscapeDataString(positioner)}" : "";
            var answer = await client.SendAsync<PositionsResponse>(
                HttpMethod.Get,
                $"calibrations/positions?count={Whole(parsed, _count, 1, 32) ?? 4}{within}"
            );
            terminal.WriteCsv("thetaDeg,phiDeg", answer.Positions.Select(probe => new[] { probe.ThetaDeg, probe.PhiDeg }));
        }
    }

    private sealed class ListCalibrations : ClientVerb
    {
        private readonly Option<bool> _json;

        public ListCalibrations()
            : base("list", "List this array's calibrations. The active one has a star.", "calibrate list") => _json = Adding(JsonOption());

        protected override async Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
        {
            var list = await client.SendAsync<CalibrationList>(HttpMethod.Get, "calibrations");
            terminal.Warn(list.Damaged.Select(file => $"A damaged calibration has been kept. {file.Problem}"));
            var lines = list.Calibrations.Select(entry =>
                $"{(entry.Id == list.Active ? '*' : ' ')} {entry.Id}  {entry.CreatedAt}  {JsonFormat.NameOf(entry.Path)}, "
                + $"{new FrequencyBand(entry.FrequenciesHz[0], entry.FrequenciesHz[^1])}, from {entry.Source}"
            );
            await terminal.Out.WriteLineAsync(
                parsed.GetValue(_json) ? JsonFormat.Write(list) : string.Join('\n', lines.DefaultIfEmpty("This array has no calibration."))
            );
        }
    }

    private sealed class Show : ClientVerb
    {
        private readonly Argument<string> _id = new("id");

        public Show()
            : base("show", "Print a calibration as CSV, which import takes back.", "calibrate show 2") => Arguments.Add(_id);

        protected override async Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal) =>
            SolveCommand.Print(
                (
                    await client.SendAsync<CalibrationFile>(
                        HttpMethod.Get,
                        $"calibrations/{NumberText.ParseWhole(parsed.GetRequiredValue(_id), "id")}"
                    )
                ).Result,
                terminal
            );
    }

    private sealed class Use : ClientVerb
    {
        private readonly Argument<string> _id = new("id") { Description = "A calibration's number, or none." };

        public Use()
            : base("use", "Roll back to a stored calibration, or to none.", "calibrate use 1", "calibrate use none") => Arguments.Add(_id);

        protected override async Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
        {
            var id = parsed.GetRequiredValue(_id) is not "none" and var text ? NumberText.ParseWhole(text, "id") : 0;
            terminal.Warn(
                (await client.SendAsync<LatchedResponse>(HttpMethod.Put, "calibrations/active", new ActivationRequest(id))).Warnings
            );
            await terminal.Out.WriteLineAsync(id == 0 ? "The array is now uncalibrated." : $"Calibration {id} is active.");
        }
    }
}
