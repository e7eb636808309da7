using System.CommandLine;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Configuration;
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
            : base("list", "List this array's calibrations. Each path's active one has a star.", "calibrate list") =>
            _json = Adding(JsonOption());

        protected override async Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
        {
            var list = await client.SendAsync<CalibrationList>(HttpMethod.Get, "calibrations");
            terminal.Warn(list.Damaged.Select(file => $"A damaged calibration has been kept. {file.Problem}"));
            var lines = list.Calibrations.Select(entry =>
                $"{(entry.Id == list.ActiveTransmit || entry.Id == list.ActiveReceive || entry.Id == list.Active ? '*' : ' ')} {entry.Id}  {entry.CreatedAt}  {JsonFormat.NameOf(entry.Path)}, "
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
        private readonly Option<bool> _json;

        public Show()
            : base(
                "show",
                "Print a calibration's gains as CSV, which import takes back, or with --json all of it, which --calibration takes.",
                "calibrate show 2",
                "calibrate show 2 --json"
            )
        {
            Arguments.Add(_id);
            _json = Adding(JsonOption());
        }

        protected override async Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
        {
            var id = NumberText.ParseWhole(parsed.GetRequiredValue(_id), "id");
            var file = await client.SendAsync<CalibrationFile>(HttpMethod.Get, $"calibrations/{id}");
            if (parsed.GetValue(_json))
            {
                await terminal.Out.WriteLineAsync(JsonFormat.Write(file));
            }
            else
            {
                SolveCommand.Print(file.Result, terminal);
            }
        }
    }

    private sealed class Use : ClientVerb
    {
        private readonly Argument<string> _id = new("id") { Description = "A calibration's number, or none." };
        private readonly Option<string> _path;

        public Use()
            : base(
                "use",
                "Make a stored calibration the active one of the path that it was measured on, or use none.",
                "calibrate use 1",
                "calibrate use none",
                "calibrate use none --path receive"
            )
        {
            Arguments.Add(_id);
            _path = Adding(Text("--path", "PATH", "With none, transmit or receive. By default both."));
        }

        protected override async Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
        {
            var id = parsed.GetRequiredValue(_id) is not "none" and var text ? NumberText.ParseWhole(text, "id") : 0;
            var request = new ActivationRequest(id, Named<SignalPath>(parsed, _path));
            terminal.Warn((await client.SendAsync<LatchedResponse>(HttpMethod.Put, "calibrations/active", request)).Warnings);
            await terminal.Out.WriteLineAsync(Describe(await client.SendAsync<StatusResponse>(HttpMethod.Get, "status")));
        }

        private static string Describe(StatusResponse status) =>
            status switch
            {
                { TransmitCalibration: { } transmit, ReceiveCalibration: { } receive } =>
                    $"Calibration {transmit.Id} is active for transmit, and {receive.Id} for receive.",
                { Calibration: { } only } => $"Calibration {only.Id} is active.",
                _ => "The array is now uncalibrated.",
            };
    }
}
