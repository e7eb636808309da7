using Beamformer.Host.Measuring;
using Beamformer.Host.Operations;
using Beamformer.Host.Refusals;

namespace Beamformer.Host.Cli.Calibrate;

/// <summary>Follows a survey's reports: prints its forecast, says where the probe must go, and passes the user's Enter on.</summary>
internal sealed class SurveyPrompt(ServiceClient client, Terminal terminal)
{
    private bool _hasForecast;
    private string? _stopId;
    private Task<string?>? _answer;

    /// <summary>Never waits for the user, so that "safe" and Ctrl-C are still heard.</summary>
    public async Task FollowAsync(MeasurementReport report)
    {
        if (!_hasForecast && report.Survey is { } survey)
        {
            _hasForecast = true;
            await terminal.Error.WriteLineAsync(string.Join('\n', survey.Forecast.Summary));
        }

        if (report is not { Running: true, Survey.Waiting: { } stop })
        {
            return;
        }

        if (stop.Id != _stopId)
        {
            await AskAsync(stop);
        }
        else if (_answer is { IsCompleted: true } answer)
        {
            _answer = null;
            await (await answer is null ? GiveUpAsync() : ContinueAsync(stop));
        }
    }

    private async Task AskAsync(SurveyStop stop)
    {
        _stopId = stop.Id;
        await terminal.Error.WriteLineAsync($"{stop.Instruction} The array is safe. Stand clear, and press Enter.");

        // A console may have answered the last stop, and then its line is still being waited for.
        if (_answer is not { IsCompleted: false })
        {
            _answer = Task.Factory.StartNew(ReadLine, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
    }

    private string? ReadLine()
    {
        if (terminal.In is { } input)
        {
            return input.ReadLine();
        }

        // An Enter that was pressed twice must not key the array while someone walks up to it.
        while (!Console.IsInputRedirected && Console.KeyAvailable)
        {
            Console.ReadKey(intercept: true);
        }

        return Console.ReadLine();
    }

    private async Task ContinueAsync(SurveyStop stop)
    {
        try
        {
            await client.SendAsync<MeasurementReport>(HttpMethod.Post, "surveys/continue", new SurveyContinueRequest(stop.Id));
        }
        catch (ServiceFaultException error)
        {
            // The next report tells whether it has gone on or ended. If it still waits, the user is asked again.
            terminal.Warn([error.Message]);
            _stopId = null;
        }
    }

    private async Task GiveUpAsync()
    {
        await client.SendAsync<MeasurementReport>(HttpMethod.Delete, "measurement");
        throw new ServiceFaultException(
            "The standard input has ended, so nobody can say that the probe is in place. The array is safe. "
                + "Run the same command in a terminal to resume; only a --positioner moves the probe unattended."
        );
    }
}
