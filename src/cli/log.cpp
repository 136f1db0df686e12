#include "cli/log.h"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

namespace parapet::cli {

std::function<void(const std::string&)> stage_log(Console& console) {
  auto logger = std::make_shared<spdlog::logger>("parapet", std::make_shared<spdlog::sinks::stderr_sink_mt>());
  logger->set_pattern("[%T.%e +%oms] %v");
  return [logger, &console](const std::string& line) {
    console.erase_progress();
    logger->log(spdlog::level::info, spdlog::string_view_t(line));
  };
}

}  // namespace parapet::cli
