using System.CommandLine;
using Beamformer.Dsp;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Formats;
using Beamformer.Host.Contracts;
using Beamformer.Host.Measuring;
using Beamformer.Host.Operations;
using Beamformer.Host.Refusals;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Cli.Calibrate;

internal sealed class SurveyCommand : ClientVerb
{
    private readonly InstrumentOptions _instruments;
    private readonly SurveyOptions _survey;
    private readonly Option<string> _solve,
        _delete;
    private readonly Option<bool> _apply,
        _disableDead,
        _plan,
        _list,
        _json;

    public SurveyCommand()
        : base(
            "survey",
            "Measure from many directions, and learn the chips' states and each element's own pattern. The same command resumes one that was cut short.",
            "calibrate survey --vna pna://10.0.0.5 --positioner rotctld://10.0.0.6 --frequency 2GHz --distance 2 --budget 7500 --apply",
            "calibrate survey --vna sim:// --frequency 1.7GHz:2.2GHz:3 --distance 2 --plan",
            "calibrate survey --list"
        )
    {
        _instruments = new InstrumentOptions(this, needsPhase: true);
        _survey = new SurveyOptions(this);
        _apply = Adding(new Option<bool>("--apply") { Description = "Store the result, and make it the active calibration." });
        _disableDead = Adding(
            new Option<bool>("--disable-dead") { Description = "With --apply, also disable the elements that are dead." }
        );
        _plan = Adding(new Option<bool>("--plan") { Description = "Only print the plan. Nothing is keyed, moved or read." });
        _list = Adding(new Option<bool>("--list") { Description = "Only list the stored surveys." });
        _solve = Adding(Text("--solve", "ID", "Only solve a stored survey, also an unfinished one."));
        _delete = Adding(Text("--delete", "ID", "Only delete a stored survey."));
        _json = Adding(JsonOption());
    }

    protected override async Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
    {
        RequireAlone(parsed, _list, _json);
        RequireAlone(parsed, _delete);
        RequireAlone(parsed, _solve, _apply, _disableDead, _json);
        Require.That(parsed.GetValue(_apply) || !parsed.GetValue(_disableDead), _disableDead.Name, "this needs --apply too.");
        try
        {
            await ActAsync(client, parsed, terminal);
        }
        catch (InvalidInputException error)
        {
            throw _survey.Renamed(error);
        }
    }

    private static string RouteOf(string id, Option option)
    {
        Require.That(
            id.Length > 0 && id.All(c => char.IsAsciiLetterOrDigit(c) || c == '-'),
            option.Name,
            $"{Spelling.Quoted(id)} is not a survey's id; --list shows them."
        );
        return $"surveys/{id}";
    }

    private static string LineOf(SurveySummary survey)
    {
        var settings = survey.Settings;
        var band = new FrequencyBand(settings.FrequenciesHz[0], settings.FrequenciesHz[^1]);
        var state =
            survey.Done < survey.Total ? "unfinished"
            : survey.Solved ? "finished"
            : "not solved yet";
        return $"{survey.Id}  {JsonFormat.NameOf(settings.Path)}, {band}, {survey.PlacingsDone} of {settings.Placings.Count} placings, "
            + $"{survey.Done} readings, {state}";
    }

    private static Task<SurveyPreview> PreviewAsync(ServiceClient client, SurveyPreviewRequest request) =>
        client.SendAsync<SurveyPreview>(HttpMethod.Post, "surveys/plan", request);

    /// <summary>The service goes on after its client is killed, and the same command then takes up watching it.</summary>
    private static async Task<MeasurementReport?> RunningAsync(ServiceClient client, SurveyPreviewRequest request)
    {
        var present = await client.SendAsync<MeasurementReport>(HttpMethod.Get, "measurement");
        if (present is not { Running: true, Survey: { } running })
        {
            return null;
        }

        var preview = await PreviewAsync(client, request);
        return preview.Forecast.Resumes == running.Id
            ? present
            : throw new ServiceFaultException($"Another survey, {running.Id}, is running. Wait for it, or go safe.");
    }

    private void RequireAlone(ParseResult parsed, Option job, params Option[] companions)
    {
        var given = Options.Where(option => option.Name != "--url" && parsed.GetResult(option) is { Implicit: false }).ToArray();
        if (given.Contains(job) && given.Except([job, .. companions]).FirstOrDefault() is { } stray)
        {
            throw new InvalidInputException(stray.Name, $"this does not go with {job.Name}; leave one of them out.");
        }
    }

    private async Task ActAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
    {
        if (parsed.GetValue(_list))
        {
            await ListAsync(client, parsed, terminal);
        }
        else if (parsed.GetValue(_delete) is { } id)
        {
            await client.SendAsync<object>(HttpMethod.Delete, RouteOf(id, _delete));
            await terminal.Out.WriteLineAsync($"Survey {id} is deleted.");
        }
        else if (parsed.GetValue(_plan))
        {
            await PrintPlanAsync(client, parsed, terminal);
        }
        else
        {
            await SolveAsync(client, parsed.GetValue(_solve) ?? await MeasureAsync(client, parsed, terminal), parsed, terminal);
        }
    }

    private async Task ListAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
    {
        var list = await client.SendAsync<SurveyList>(HttpMethod.Get, "surveys");
        terminal.Warn(list.Damaged.Select(file => $"A damaged survey has been kept. {file.Problem}"));
        var lines = list.Surveys.Select(LineOf).DefaultIfEmpty("This array has no survey.");
        await terminal.Out.WriteLineAsync(parsed.GetValue(_json) ? JsonFormat.Write(list) : string.Join('\n', lines));
    }

    private async Task PrintPlanAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
    {
        var (instrument, positioner) = _instruments.Given(parsed);
        var preview = await PreviewAsync(client, new SurveyPreviewRequest(_survey.Request(parsed), instrument, positioner));
        terminal.Warn(preview.Warnings);
        if (parsed.GetValue(_json))
        {
            await terminal.Out.WriteLineAsync(JsonFormat.Write(preview));
            return;
        }

        await terminal.Error.WriteLineAsync(string.Join('\n', preview.Forecast.Summary));
        terminal.WriteCsv(
            "thetaDeg,phiDeg,turnDeg",
            preview.Placings.Select(placing => new[] { placing.ThetaDeg, placing.PhiDeg, placing.TurnDeg })
        );
    }

    /// <summary>One request plans and starts it, so that a "safe" during the planning stops it too. Gives its id.</summary>
    private async Task<string> MeasureAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
    {
        var survey = _survey.Request(parsed);
        var request = _instruments.Request(parsed) with { Survey = survey };
        Require.That(!await InstrumentOptions.IsPowerMeterAsync(client, request.Instrument), "--vna", SurveyPlanner.PowerMeterRefusal);
        var running = await RunningAsync(client, new SurveyPreviewRequest(survey, request.Instrument, request.Positioner));
        var report = await InstrumentOptions.RunAsync(client, request, terminal, new SurveyPrompt(client, terminal).FollowAsync, running);
        var id = report.Survey!.Id;
        await terminal.Error.WriteLineAsync($"Survey {id} has all its {report.Total} readings. The array is safe. Solving…");
        return id;
    }

    private async Task<CalibrationResponse> SolutionAsync(ServiceClient client, string id, SurveySolveRequest request)
    {
        try
        {
            return await client.SendLongJobAsync<CalibrationResponse>($"{RouteOf(id, _solve)}/solve", request);
        }
        catch (ServiceFaultException error) when (client.HasLostService)
        {
            throw new ServiceFaultException($"{error.Message} The readings are kept, and calibrate survey --solve {id} solves them.");
        }
    }

    private async Task SolveAsync(ServiceClient client, string id, ParseResult parsed, Terminal terminal)
    {
        var request = new SurveySolveRequest(parsed.GetValue(_apply), parsed.GetValue(_disableDead));
        var (calibration, warnings) = await SolutionAsync(client, id, request);
        if (parsed.GetValue(_json))
        {
            await terminal.Out.WriteLineAsync(JsonFormat.Write(calibration));
        }
        else
        {
            SolveCommand.Print(calibration.Result, terminal);
        }

        terminal.Warn(warnings);
        var outcome = request.Apply
            ? $"Calibration {calibration.Id} is stored and active."
            : $"Nothing was changed; calibrate survey --solve {id} --apply stores and activates it.";
        var leavesDead = !request.DisableDead && calibration.Result.Findings.Any(finding => finding.Kind == FindingKind.Dead);
        await terminal.Error.WriteLineAsync(
            leavesDead ? $"{outcome} --solve {id} --apply --disable-dead also takes the dead ones out." : outcome
        );
    }
}
