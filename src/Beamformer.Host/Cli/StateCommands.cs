using System.CommandLine;
using Beamformer.Dsp.Formats;
using Beamformer.Host.Contracts;

namespace Beamformer.Host.Cli;

internal static class StateCommands
{
    public static Command Create() =>
        new("state", "Show where the running service stores its state, and adopt what an edit of the configuration left behind.")
        {
            new Show(),
            new Adopt(),
            new Dismiss(),
        };

    /// <summary>Null if there are none, which leaves the field out.</summary>
    private static string? NamesIn(StandingNullList list) =>
        list.Nulls.Count == 0 ? null : string.Join(", ", list.Nulls.Select(standing => standing.Standing));

    private sealed class Show : ClientVerb
    {
        private readonly Option<bool> _json;

        public Show()
            : base("show", "Print the state folder, and any notice about stored state.", "state show") => _json = Adding(JsonOption());

        protected override async Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
        {
            var state = await client.SendAsync<StateResponse>(HttpMethod.Get, "state");
            if (parsed.GetValue(_json))
            {
                await terminal.Out.WriteLineAsync(JsonFormat.Write(state));
                return;
            }

            var standing = await client.SendAsync<StandingNullList>(HttpMethod.Get, "nulls");
            terminal.WriteFields(("Id", state.Id ?? "none"), ("Folder", state.Folder), ("Standing nulls", NamesIn(standing)));
            terminal.Warn(state.Notices.Select(notice => notice.Message));
        }
    }

    /// <summary>A command about the notice of one folder, which need not be named.</summary>
    private abstract class NoticeVerb : ClientVerb
    {
        private readonly Argument<string> _folder = new("folder")
        {
            Description = "As the notice names it.",
            Arity = ArgumentArity.ZeroOrOne,
        };

        protected NoticeVerb(string name, string description)
            : base(name, description, $"state {name}", $"state {name} real-92-5f0c11aa27d3") => Arguments.Add(_folder);

        protected string RouteOf(ParseResult parsed) =>
            parsed.GetValue(_folder) is { } folder ? $"state/{Name}?folder={Uri.EscapeDataString(folder)}" : $"state/{Name}";
    }

    private sealed class Adopt()
        : NoticeVerb(
            "adopt",
            "Take over the calibrations, readings, disabled elements and standing nulls of a notice's folder, or of any other."
        )
    {
        protected override async Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
        {
            var adopted = await client.SendAsync<LatchedResponse>(HttpMethod.Post, RouteOf(parsed));
            var status = await client.SendAsync<StatusResponse>(HttpMethod.Get, "status");
            var array = await client.SendAsync<ArrayResponse>(HttpMethod.Get, "array");
            var standing = await client.SendAsync<StandingNullList>(HttpMethod.Get, "nulls");
            await terminal.Out.WriteLineAsync("Adopted.");
            terminal.WriteFields(
                ("Calibration", CalibrationText.Active(status)),
                ("Disabled", array.Disabled.Count == 0 ? "none" : NumberList.Format(array.Disabled)),
                ("Standing nulls", NamesIn(standing))
            );
            terminal.Warn([.. adopted.Warnings, .. (status.StateNotices ?? []).Select(notice => notice.Message)]);
        }
    }

    private sealed class Dismiss()
        : NoticeVerb("dismiss", "Stop offering a state that was left behind, or with no folder every one. Nothing is deleted.")
    {
        protected override async Task RunAsync(ServiceClient client, ParseResult parsed, Terminal terminal)
        {
            var before = await client.SendAsync<StateResponse>(HttpMethod.Get, "state");
            var state = await client.SendAsync<StateResponse>(HttpMethod.Post, RouteOf(parsed));
            foreach (var notice in before.Notices.Except(state.Notices))
            {
                var wayBack = notice.CanAdopt ? $" \"beamformer state adopt {notice.Folder}\" still takes it over." : "";
                await terminal.Out.WriteLineAsync($"Dismissed {notice.Folder}, which stays on the disk.{wayBack}");
            }

            terminal.Warn(state.Notices.Select(notice => notice.Message));
        }
    }
}
