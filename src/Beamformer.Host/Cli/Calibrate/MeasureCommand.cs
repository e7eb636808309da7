using System.CommandLine;
using Beamformer.Dsp;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Measuring;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Cli.Calibrate;

internal sealed class MeasureCommand : ClientVerb
{
    private readonly InstrumentOptions _instruments;
    private readonly Option<string> _probe,
        _frequency,
        _out,
        _method,
        _attenuation,
        _path,
        _polarization;
    private readonly Option<bool> _overwrite;

    public MeasureCommand()
        : base(
            "measure",
            "Take the readings at one probe position. They are saved as they arrive, and the same command resumes a run that was cut short.",
            "calibrate measure --vna pna://10.0.0.5:5025 --probe 55,45 --frequency 2GHz --out probe-1.jsonl",
            "calibrate measure --vna sim:// --probe 55,45,1.5 --frequency 1.7GHz:2.2GHz:5 --out probe-1.jsonl"
        )
    {
        _instruments = new InstrumentOptions(this);
        _probe = Adding(InstrumentOptions.ProbeOption("--probe", "Where the probe stands. Without a distance, it is in the far field."));
        _frequency = Adding(FrequencyOption());
        _out = Adding(Text("--out", "FILE", "The readings file."));
        _method = Adding(
            Text(
                "--method",
                "METHOD",
                "coherent, powerOnly (the default with a power meter), or bits: a longer pass that finds stuck bits."
            )
        );
        _attenuation = Adding(Text("--attenuation-code", "CODE", "Every element's attenuation state. By default 0, which is full drive."));
        _path = Adding(Text("--path", "PATH", "transmit (the default) or receive."));
        _polarization = Adding(Text("--polarization", "POL", "The probe's, for polarised elements."));
        _overwrite = Adding(new Option<bool>("--overwrite") { Description = "Start afresh, even if the file holds readings." });
    }

    public static Option<string> FrequencyOption() =>
        Text("--frequency", "F", "One frequency, or FROM:TO:COUNT, or a list such as 1.8GHz,2.1GHz.");

    public static double[] Frequencies(string text, string place) =>
        text.Split(':') is [var from, var to, var count]
            ? new FrequencyBand(FrequencyText.Parse(from, place), FrequencyText.Parse(to, place))
                .Validated(place)
                .Spread(Require.InRange(NumberText.ParseWhole(count, place), 2, 1000, place))
            : FrequencyText.ParseList(text, place);

    protected override async Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
    {
        var (request, path) = (_instruments.Request(parsed), Required(parsed, _out, "probe-1.jsonl"));
        var isPowerMeter = await InstrumentOptions.IsPowerMeterAsync(client, request.Instrument);
        var settings = new CalibrationSettings
        {
            Probe = InstrumentOptions.Probe(parsed, _probe) ?? throw Missing(_probe, "55,45"),
            FrequenciesHz = Frequencies(Required(parsed, _frequency, "2GHz"), _frequency.Name),
            Method = Named<CalibrationMethod>(parsed, _method) ?? (isPowerMeter ? CalibrationMethod.PowerOnly : CalibrationMethod.Coherent),
            AttenuationCode = Whole(parsed, _attenuation, 0, short.MaxValue) ?? 0,
            Path = Named<SignalPath>(parsed, _path) ?? default,
            Polarization = Named<Polarization>(parsed, _polarization) ?? default,
        };

        var earlier = parsed.GetValue(_overwrite) ? null : Earlier(path, settings);
        if (earlier is { IsComplete: true })
        {
            terminal.Warn([
                $"{path} already holds this whole run, from {earlier.Header.Instrument}, so nothing was measured. Use --overwrite to measure again.",
            ]);
            return;
        }

        // Opened first, so that a path that cannot be written is found before the array is keyed.
        await using var file = UserFiles.OpenWrite(path);
        var present = await client.SendAsync<MeasurementReport>(HttpMethod.Get, "measurement");
        request = earlier is null
            ? request with
            {
                Calibration = settings,
            }
            : request with
            {
                Resume = new ResumeRequest(Readings: earlier.ToText()),
            };
        var saved = 0;
        var report = await InstrumentOptions.RunAsync(
            client,
            request,
            terminal,
            SaveAsync,
            present.Running && present.Run == earlier?.Header.Id && earlier is not null ? present : null
        );
        await terminal.Out.WriteLineAsync($"{report.Total} readings are in {path}. The array is safe.");

        // The file is written over from its start, and cut only then, so that a resumed one never holds less than it did.
        async Task SaveAsync(MeasurementReport progress)
        {
            if (progress is { Outcome: MeasurementOutcome.Failed } && progress.Done < saved)
            {
                // The service has dropped readings that it does not trust.
                file.BaseStream.Position = 0;
                await file.WriteAsync(await client.GetTextAsync($"readings/{progress.Run}"));
                file.BaseStream.SetLength(file.BaseStream.Position);
            }
            else if (progress.Done > Math.Max(saved, earlier?.Readings.Count ?? 0))
            {
                var lines = await client.GetTextAsync($"readings/{progress.Run}?from={saved}");
                var count = lines.AsSpan().Count('\n') - (saved == 0 ? 1 : 0);
                await file.WriteAsync(count == 0 ? "" : lines);
                file.BaseStream.SetLength(count == 0 ? file.BaseStream.Length : file.BaseStream.Position);
                saved += count;
            }
        }
    }

    private static ReadingsFile? Earlier(string path, CalibrationSettings settings)
    {
        var text = File.Exists(path) ? UserFiles.ReadText(path) : "";
        var earlier = text.Length == 0 ? null : InvalidInputException.Within("--out", () => ReadingsFile.Parse(text, path));
        Require.That(
            earlier is null || JsonFormat.Write(earlier.Header.Settings with { Disabled = [] }) == JsonFormat.Write(settings),
            "--out",
            $"{path} holds readings with other settings; name another file, or use --overwrite."
        );
        return earlier;
    }
}
